/-! Induction on a quadratic inequality. -/

/-- `a₀ u(k) + a₁ u(k+1) + ...` -/
def linear (u : Nat → Rat) : List Int → Nat → Rat := sum fun a k => a * u k

/-- Row `i` holds the coefficients of `u(k+i) u(k+i)`, `u(k+i) u(k+i+1)`, ... -/
def quadratic (u : Nat → Rat) : List (List Int) → Nat → Rat := sum fun r k => u k * linear u r k

theorem linear_add (u a b k) : linear u (add a b) k = linear u a k + linear u b k :=
  sum_zip (fun a b _ => by rw [iadd_eq, Rat.intCast_add, Rat.add_mul]) ..

theorem linear_times (u c a k) : linear u (times c a) k = c * linear u a k :=
  sum_map _ (fun a _ => by rw [imul_eq, Rat.intCast_mul, Rat.mul_assoc]) ..

theorem linear_isZero {a} (h : isZero a = true) (u k) : linear u a k = 0 := by
  refine sum_zero (fun a k h => ?_) h k
  have := ev_isZero (p := [a]) (congrArg (@Bool.rec (fun _ => Bool) false true) h) 0
  rw [ev_const] at this
  exact this ▸ Rat.zero_mul _

/-- `c Q - t²` -/
def complement (c : Int) (Q : List (List Int)) (t : List Int) : List (List Int) :=
  zip add (map (times c) Q) <|
    t.rec [] fun a t ih => (a.neg.mul a :: times (a.mul (-2)) t) :: ih

theorem quadratic_scale (u c Q k) : quadratic u (map (times c) Q) k = c * quadratic u Q k :=
  sum_map _ (fun r k => by rw [linear_times, ← Rat.mul_assoc, Rat.mul_comm (u k), Rat.mul_assoc]) ..

theorem quadratic_complement (u c Q t k) :
    quadratic u (complement c Q t) k = c * quadratic u Q k - linear u t k * linear u t k := by
  rw [complement, quadratic, sum_zip fun a b k => by rw [linear_add, Rat.mul_add], ← quadratic,
    quadratic_scale, Rat.sub_eq_add_neg]
  congr 1
  induction t generalizing k with
  | nil => exact congrArg (-·) (Rat.mul_zero 0).symm
  | cons a t ih =>
    refine (congrArg (_ + ·) (ih (k + 1))).trans ?_
    show u k * ((-a * a : Int) * u k + linear u (times (a * -2) t) (k + 1)) + _
      = -((a * u k + linear u t (k + 1)) * (a * u k + linear u t (k + 1)))
    rw [linear_times, Rat.intCast_mul, Rat.intCast_mul, Rat.intCast_neg]
    show _ * (_ + _ * (-2 : Rat) * _) + _ = _
    grobner

/-- Complete squares. Dividing by the last pivot, as Bareiss does, keeps the numbers short. -/
def semidefinite (size : Nat) : Int → List (List Int) → Bool :=
  size.rec (fun _ Q => Q.isEmpty) fun _ ih last Q => Q.rec true fun r Q _ =>
    (isZero r).rec (r.rec false fun p t _ =>
      let R := complement (p.mul 4) Q t
      let S := map (map (·.tdiv last)) R
      0 < p ∧ 0 < last ∧ map (times last) S = R ∧ ih (p.mul 4) S) (ih last Q)

theorem semidefinite_spec {size last Q} (h : semidefinite size last Q = true) (u k) :
    0 ≤ quadratic u Q k := by
  induction size generalizing last Q k with
  | zero => cases List.isEmpty_iff.1 h; exact Rat.le_refl
  | succ size ih =>
    cases Q with
    | nil => exact Rat.le_refl
    | cons r Q =>
      show 0 ≤ u k * linear u r k + quadratic u Q (k + 1)
      change (isZero r).rec _ (semidefinite size last Q) = true at h
      cases e : isZero r <;> rw [e] at h
      case true => rw [linear_isZero e, Rat.mul_zero, Rat.zero_add]; exact ih h _
      cases r with
      | nil => cases e
      | cons p t =>
        have ⟨hp, hl, exact, rest⟩ := of_decide_eq_true h
        have rest := Rat.mul_nonneg (Rat.le_of_lt (Rat.intCast_pos.2 hl)) (ih rest (k + 1))
        rw [← quadratic_scale, exact, quadratic_complement] at rest
        have square := Lean.Grind.OrderedRing.sq_nonneg (a := 2 * p * u k + linear u t (k + 1))
        refine Rat.le_of_mul_le_mul_left (c := (p * 4 : Int)) ?_
          (Rat.intCast_pos.2 (Int.mul_pos hp (by decide)))
        rw [Rat.mul_zero]
        refine Rat.le_trans (Rat.add_nonneg rest square) (Std.le_of_eq ?_)
        show (p * 4 : Int) * _ - _ + _ = _ * (_ * (p * u k + linear u t (k + 1)) + _)
        rw [Rat.intCast_mul, Rat.intCast_ofNat]
        grobner

/-- A quadratic form whose coefficients are polynomials in `n`, in the same rows. -/
abbrev Form := List Op

def form (Q : Form) (n : Int) (u : Nat → Rat) : Nat → Rat := sum (fun r k => u k * dot r n u k) Q

theorem form_cons (r Q n u k) : form (r :: Q) n u k = u k * dot r n u k + form Q n u (k + 1) := rfl

theorem form_plus (Q R n u k) : form (zip plus Q R) n u k = form Q n u k + form R n u k :=
  sum_zip (fun a b k => by rw [dot_plus, Rat.mul_add]) ..

theorem form_scale (c Q n u k) : form (map (scale c) Q) n u k = ev c n * form Q n u k :=
  sum_map _ (fun r k => by rw [dot_scale, ← Rat.mul_assoc, Rat.mul_comm (u k), Rat.mul_assoc]) ..

theorem form_move (j Q n u k) : form (map (move j) Q) n u k = form Q (n + j) u k :=
  sum_map_eq (fun r k => by rw [dot_move]) ..

/-- The product of two linear forms. -/
def outer (L : Op) : Op → Form :=
  L.rec (fun _ => []) fun a L ih M => M.rec [] fun b M _ =>
    (mul a b :: plus (scale a M) (scale b L)) :: ih M

theorem form_outer (L M n u k) : form (outer L M) n u k = dot L n u k * dot M n u k := by
  induction L generalizing M k with
  | nil => exact (Rat.zero_mul _).symm
  | cons a L ih =>
    cases M with
    | nil => exact (Rat.mul_zero _).symm
    | cons b M =>
      show form ((mul a b :: plus (scale a M) (scale b L)) :: outer L M) n u k = _
      rw [form_cons, ih, dot_cons, dot_cons, dot_cons, dot_plus, dot_scale, dot_scale, ev_mul,
        Rat.intCast_mul]
      grobner

def constants : Form → List (List Int) := map (map fun p => p.rec 0 fun a _ _ => a)

def quotients : Form → Form := map (map fun p => p.rec [] fun _ p _ => p)

theorem form_horner (Q n u k) :
    form Q n u k = quadratic u (constants Q) k + n * form (quotients Q) n u k := by
  induction Q generalizing k with
  | nil => exact ((Rat.zero_add _).trans (Rat.mul_zero _)).symm
  | cons r Q ih =>
    have row (k) : dot r n u k = linear u (map (fun p => p.rec 0 fun a _ _ => a) r) k
        + n * dot (map (fun p => p.rec [] fun _ p _ => p) r) n u k := by
      induction r generalizing k with
      | nil => exact ((Rat.zero_add _).trans (Rat.mul_zero _)).symm
      | cons p r ih =>
        have : ev p n = p.rec 0 (fun a _ _ => a) + n * ev (p.rec [] fun _ p _ => p) n := by
          cases p with
          | nil => exact ((Int.zero_add _).trans (Int.mul_zero _)).symm
          | cons => exact ev_cons ..
        show _ = _ * u k + linear u (map _ r) (k + 1) + n * dot (_ :: map _ r) n u k
        rw [dot_cons, dot_cons, ih, this, Rat.intCast_add, Rat.intCast_mul]
        rw [Rat.add_mul, Rat.mul_add, Rat.mul_assoc]
        exact interchange ..
    show _ = u k * _ + quadratic u (constants Q) (k + 1)
      + n * (u k * _ + form (quotients Q) n u (k + 1))
    rw [form_cons, ih, row, Rat.mul_add, Rat.mul_add, ← Rat.mul_assoc, ← Rat.mul_assoc,
      Rat.mul_comm (u k) n, interchange]

/-- The form is non-negative for all `N ≤ n`. -/
def Nonneg (Q : Form) (N : Nat) : Prop := ∀ n : Nat, N ≤ n → ∀ u k, 0 ≤ form Q n u k

def termwise (count : Nat) : Form → Bool :=
  count.rec (all (all isZero)) fun _ ih Q =>
    semidefinite Q.length 1 (constants Q) && ih (quotients Q)

theorem termwise_spec {count R} (check : termwise count R = true) (n : Nat) (u k) :
    0 ≤ form R n u k := by
  induction count generalizing R with
  | zero =>
    refine Std.le_of_eq (sum_zero (fun r k h => ?_) check k).symm
    rw [dot_sum, sum_zero (fun p k h => by rw [ev_isZero h]; exact Rat.zero_mul _) h, Rat.mul_zero]
  | succ count ih =>
    have ⟨first, rest⟩ := Bool.and_eq_true_iff.1 check
    rw [form_horner]
    exact Rat.add_nonneg (semidefinite_spec first u k) (Rat.mul_nonneg Rat.natCast_nonneg (ih rest))

/-- A form is non-negative if the `count` coefficients of `Q(N + n)` are semidefinite. -/
theorem by_coefficients {Q N} (count) (check : termwise count (map (move (N : Nat)) Q) = true) :
    Nonneg Q N := fun n hn u k => by
  rw [← Nat.sub_add_cancel hn, Int.natCast_add, ← form_move]
  exact termwise_spec check ..

/-- `a F - b Q + M L`, for the witness `a :: b :: M`. -/
def excess (L : Op) (Q F : Form) (witness : Op) : Form :=
  zip plus (zip plus (map (scale (witness.getD 0 [])) F)
    (map (scale (times (-1) (witness.getD 1 []))) Q)) (outer (witness.drop 2) L)

theorem excess_spec {L Q F witness N} (h : Nonneg (excess L Q F witness) N)
    (check : pos N (witness.getD 0 []) = true ∧ pos N (witness.getD 1 []) = true) {u n}
    (hn : N ≤ n) (step : act L u n = 0) (inside : 0 < form Q n u n) : 0 < form F n u n := by
  have := pos_add (Rat.mul_pos (ev_pos check.2 hn) inside) (h n hn u n)
  rw [excess, form_plus, form_plus, form_outer, ← act, ← act, step, Rat.mul_zero, Rat.add_zero,
    form_scale, form_scale, ev_times, Int.neg_one_mul, Rat.intCast_neg, Rat.neg_mul,
    Rat.add_left_comm, Rat.add_neg_cancel, Rat.add_zero] at this
  exact (Rat.mul_pos_iff_of_pos_left (ev_pos check.1 hn)).1 this

/-- The form `Q` stays positive by the witness `tau`; so `u(n) u(n+1) > 0`, by `sigma`. -/
theorem quadratic_cone {L u a} (h : Solves L u a) (s N) (Q : Form) (tau sigma : Op)
    (invariant : Nonneg (excess L Q ([] :: map (move 1) Q) tau) N)
    (signs : Nonneg (excess L Q [[[], [1]]] sigma) N)
    (check : a ≤ N ∧ 0 < u N ∧ 0 < form Q N u N ∧
      (pos N (tau.getD 0 []) = true ∧ pos N (tau.getD 1 []) = true) ∧
      pos N (sigma.getD 0 []) = true ∧ pos N (sigma.getD 1 []) = true) : From (Sign s) u N := by
  have ⟨ha, first, entry, htau, hsigma⟩ := check
  refine fun n hn => Sign.of_pos (induct (P := fun n => 0 < u n ∧ 0 < form Q n u n) ⟨first, entry⟩
    (fun n hn ih => ?_) n hn).1
  have step := h n (Nat.le_trans ha hn)
  have product := excess_spec signs hsigma hn step ih.2
  have inside := excess_spec invariant htau hn step ih.2
  rw [form_cons, dot_nil, Rat.mul_zero, Rat.zero_add, form_move] at inside
  rw [form_cons, dot_skip, dot_cons, dot_nil, ev_const, Rat.intCast_one, Rat.one_mul, Rat.add_zero,
    show form [] n u _ = 0 from rfl, Rat.add_zero] at product
  exact ⟨(Rat.mul_pos_iff_of_pos_left ih.1).1 product, inside⟩
