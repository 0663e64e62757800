/-! Steps that pass from the signs of some sequences to those of another. -/

theorem From.later {P u a} (h : From P u a) (N) (check : a ≤ N) : From P u N :=
  fun n hn => h n (Nat.le_trans check hn)

theorem From.zero {u a} (h : From (· = 0) u a) : From (Sign false) u a :=
  fun n hn => ⟨Std.le_of_eq (h n hn).symm, nofun⟩

theorem From.above {u a} (h : From (Sign true) u a) : From (· ≠ 0) u a :=
  fun n hn => Rat.ne_of_gt ((h n hn).2 rfl)

theorem From.below {u : Nat → Rat} {a} (h : From (Sign true) (fun n => -u n) a) :
    From (· ≠ 0) u a := fun n hn e => From.above h n hn (congrArg (-·) e)

/-- The polynomial `q(p n + j)`. -/
def along (p j : Nat) (q : Poly) : Poly := q.rec [] fun a _ ih => add [a] (mul ih [j, p])

theorem ev_along (p j q) (n : Nat) : ev (along p j q) n = ev q (p * n + j : Nat) := by
  induction q with
  | nil => rfl
  | cons a q ih =>
    show ev (add [a] (mul (along p j q) [j, p])) n = _
    rw [ev_add, ev_const, ev_mul, ih, ev_cons (j : Int), ev_const, ev_cons, Int.mul_comm,
      Int.add_comm j, Int.mul_comm n]
    rfl

/-- The operator with the shifts `0`, `p + 1`, `2 (p + 1)`, ... -/
def spread (p : Nat) (G : Op) : Op := G.rec [] fun q _ ih => q :: p.rec ih fun _ L => [] :: L

/-- A recurrence that links only terms of one class is a recurrence for that class. -/
theorem subsequence {L u a} (h : Solves L u a) (p j) (H G : Op) (N)
    (check : 0 < p ∧ a ≤ p * N + j ∧ same (spread (p - 1) H) L = true ∧
      same G (map (along p j) H) = true) : Solves G (fun n => u (p * n + j)) N := fun n hn => by
  have ⟨hp, ha, spaced, moved⟩ := check
  have := h (p * n + j) (Nat.le_trans ha (Nat.add_le_add_right (Nat.mul_le_mul_left p hn) j))
  rw [← this, act, act, dot_same moved, ← dot_same spaced]
  have skip (x M i k) : dot (Nat.rec M (fun _ L => [] :: L) i) x u k = dot M x u (k + i) := by
    induction i generalizing k with
    | zero => rfl
    | succ i ih => exact (ih (k + 1)).trans (congrArg _ (Nat.add_right_comm ..))
  suffices ∀ k, dot (map (along p j) H) n (fun n => u (p * n + j)) k
      = dot (spread (p - 1) H) (p * n + j : Nat) u (p * k + j) from this n
  clear check spaced moved
  induction H with
  | nil => exact fun _ => rfl
  | cons q H ih =>
    intro k
    show dot (along p j q :: map (along p j) H) .. = dot (q :: Nat.rec (spread (p - 1) H) _ _) ..
    rw [dot_cons, dot_cons, ev_along, ih, skip, Nat.mul_succ, Nat.add_assoc _ 1,
      Nat.add_sub_cancel' hp, Nat.add_right_comm]

/-- The first `count` of the classes modulo `p` have the property `P` from `N` on. -/
def Classes (P : Rat → Prop) (u : Nat → Rat) (p N count : Nat) : Prop :=
  ∀ j, j < count → From P (fun n => u (p * n + j)) N

theorem Classes.none (P u p N) : Classes P u p N 0 := nofun

theorem Classes.next {P u p N j a} (h : Classes P u p N j) (k : From P (fun n => u (p * n + j)) a)
    (check : a ≤ N) : Classes P u p N (j + 1) := fun i hi =>
  (Nat.lt_succ_iff_lt_or_eq.1 hi).elim (h i) fun e => e ▸ From.later k N check

theorem Classes.all {P u p N} (h : Classes P u p N p) (hp : 0 < p) : From P u (p * N) :=
  fun n hn => Nat.div_add_mod n p ▸
    h _ (Nat.mod_lt n hp) (n / p) ((Nat.le_div_iff_mul_le hp).2 (Nat.mul_comm .. ▸ hn))

/-- A weight that has the sign keeps it. -/
theorem weighted {s w a} (h : From (Sign s) w a) (g N)
    (check : a ≤ N ∧ weights s N [g] = true) : From (Sign s) (act [g] w) N := fun _ hn =>
  dot_sign check.2 hn fun _ _ => h _ (Nat.le_add_right_of_le (Nat.le_trans check.1 hn))

theorem From.add {s u v a b} (h : From (Sign s) u a) (k : From (Sign false) v b) :
    From (Sign s) (fun n => u n + v n) (max a b) := fun n hn =>
  have h := h n (Nat.max_le.1 hn).1
  have k := (k n (Nat.max_le.1 hn).2).1
  ⟨Rat.add_nonneg h.1 k, fun e => pos_add (h.2 e) k⟩

/-- Two solutions that start alike are equal. -/
theorem equal {P L u v a b c} (hu : Solves L u a) (hv : Solves L v b) (h : From P v c) (N)
    (check : c ≤ N ∧ max a b ≤ N ∧ pos N (lead L) = true ∧
      each (fun n => u n + -v n = 0) N (order L) = true) : From P u N := fun n hn => by
  have := zero_tail (Solves.add hu (Solves.neg hv)) N check.2 n hn
  have : u n = v n := Rat.add_right_cancel (-v n) (this.trans (Rat.add_neg_cancel _).symm)
  exact this ▸ h n (Nat.le_trans check.1 hn)

/-- The operator for `u / h` where `b h(n+1) = a h(n)`, and the factor that clears denominators. -/
def twist (L : Op) : Poly → Poly → Op × Poly :=
  L.rec (fun _ _ => ([], [1])) fun p _ ih a b =>
    let rest := ih (shift 1 a) (shift 1 b)
    (mul p (mul b rest.2) :: scale a rest.1, mul b rest.2)

theorem quotient {L u M h K} (a b) (hu : Solves L u M) (hh : Solves [times (-1) a, b] h K)
    (positive : From (Sign true) h K) (G N)
    (check : M ≤ N ∧ K ≤ N ∧ same G (twist L a b).1 = true) :
    Solves G (fun n => u n / h n) N := fun n hn => by
  have nonzero (k) (hk : K ≤ k) := From.above positive k hk
  have hK := Nat.le_trans check.2.1 hn
  suffices ∀ L c d k, K ≤ k → (∀ j, ev c (n + j) = ev a (k + j) ∧ ev d (n + j) = ev b (k + j)) →
      h k * dot (twist L c d).1 n (fun n => u n / h n) k = ev (twist L c d).2 n * dot L n u k by
    have := this L a b n hK fun _ => ⟨rfl, rfl⟩
    rw [← dot_same check.2.2, ← act, ← act, hu n (Nat.le_trans check.1 hn), Rat.mul_zero] at this
    exact (Rat.mul_eq_zero.1 this).resolve_left (nonzero n hK)
  intro L
  induction L with
  | nil => exact fun _ _ _ _ _ => (Rat.mul_zero _).trans (Rat.mul_zero _).symm
  | cons p L ih =>
    intro c d k hk e
    have rest := ih (shift 1 c) (shift 1 d) (k + 1) (Nat.le_succ_of_le hk) fun j => by
      rw [ev_shift, ev_shift, Int.natCast_succ, Int.add_right_comm k, Int.add_assoc, Int.add_assoc]
      exact e (j + 1)
    have step := hh k hk
    have now := e 0
    rw [Int.add_zero, Int.add_zero] at now
    rw [act, dot_cons, dot_cons, dot_nil, ev_times, Int.neg_one_mul, Rat.intCast_neg, ← now.1,
      ← now.2] at step
    have cancel := Rat.div_mul_cancel (a := u k) (nonzero k hk)
    show _ * dot (mul p (mul d (twist L (shift 1 c) (shift 1 d)).2)
      :: scale c (twist L (shift 1 c) (shift 1 d)).1) ..
      = ev (mul d (twist L (shift 1 c) (shift 1 d)).2) n * _
    rw [dot_cons, dot_cons, dot_scale, ev_mul, ev_mul, Rat.intCast_mul, Rat.intCast_mul]
    generalize u k / h k = x at cancel
    clear ih e now nonzero positive hh hu check
    grobner

theorem From.times {s h K a} {u : Nat → Rat} (hw : From (Sign s) (fun n => u n / h n) a)
    (positive : From (Sign true) h K) (check : K ≤ a) : From (Sign s) u a := fun n hn =>
  Sign.cancel (Rat.inv_pos.2 ((positive n (Nat.le_trans check hn)).2 rfl))
    (Rat.mul_comm .. ▸ hw n hn)

theorem From.numerator {u h : Nat → Rat} {a} (hw : From (· ≠ 0) (fun n => u n / h n) a) :
    From (· ≠ 0) u a := fun n hn e => hw n hn ((congrArg (· / h n) e).trans (Rat.zero_mul _))
