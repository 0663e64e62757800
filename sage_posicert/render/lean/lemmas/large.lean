/-! Identities of large polynomials, from one value: Kronecker's substitution. -/

/-- The value at `x` with the signs of the coefficients dropped. -/
def size (p : Poly) (x : Nat) : Nat := p.rec 0 fun a _ ih => a.natAbs.add (x.mul ih)

theorem size_cons (a p x) : size (a :: p) x = a.natAbs + x * size p x := rfl

theorem size_add (p q) : size (add p q) 1 ≤ size p 1 + size q 1 := by
  induction p generalizing q with
  | nil => exact Nat.le_add_left ..
  | cons x p ih =>
    cases q with
    | nil => exact Nat.le_add_right ..
    | cons y q =>
      show size (iadd x y :: add p q) 1 ≤ _
      have := ih q
      have := Int.natAbs_add_le x y
      rw [size_cons, size_cons, size_cons, iadd_eq]
      omega

theorem size_times (c p) : size (times c p) 1 = c.natAbs * size p 1 := by
  induction p with
  | nil => rfl
  | cons x p ih =>
    show size (imul c x :: times c p) 1 = _
    rw [size_cons, size_cons, ih, imul_eq, Int.natAbs_mul, Nat.one_mul, Nat.one_mul, Nat.mul_add]

/-- Only the zero polynomial has a root beyond its size. -/
theorem ev_root {p} {X : Nat} (small : size p 1 < X) (root : ev p X = 0) (n) : ev p n = 0 := by
  induction p with
  | nil => rfl
  | cons a p ih =>
    rw [ev_cons] at root
    rw [size_cons] at small
    have first : a = 0 := Int.eq_zero_of_dvd_of_natAbs_lt_natAbs (d := X)
      ⟨-ev p X, by rw [Int.mul_neg]; omega⟩ (by omega)
    rw [first, Int.zero_add] at root
    rw [ev_cons, first, ih (by omega) ((Int.mul_eq_zero.1 root).resolve_left (by omega)),
      Int.mul_zero]
    rfl

/-- `f` is a polynomial, and its coefficients have absolute values with a sum of at most `B`. -/
def Small (f : Int → Int) (B : Nat) : Prop := ∃ p, size p 1 ≤ B ∧ ∀ n, ev p n = f n

theorem Small.like {f g A B} (h : Small f A) (e : ∀ n, f n = g n) (l : A ≤ B) : Small g B :=
  have ⟨p, a, b⟩ := h
  ⟨p, Nat.le_trans a l, fun n => (b n).trans (e n)⟩

theorem Small.zero {B} : Small (fun _ => 0) B := ⟨[], Nat.zero_le _, fun _ => rfl⟩

theorem Small.one : Small (fun _ => 1) 1 := ⟨[1], Nat.le_refl _, ev_const 1⟩

theorem Small.add {f g A B} (h : Small f A) (k : Small g B) :
    Small (fun n => f n + g n) (A + B) :=
  have ⟨p, a, b⟩ := h
  have ⟨q, c, d⟩ := k
  ⟨Posicert.add p q, Nat.le_trans (size_add p q) (Nat.add_le_add a c), fun n => by rw [ev_add, b, d]⟩

theorem Small.times {f B} (c : Int) (h : Small f B) : Small (fun n => c * f n) (c.natAbs * B) :=
  have ⟨p, a, b⟩ := h
  ⟨Posicert.times c p, size_times c p ▸ Nat.mul_le_mul_left _ a, fun n => by rw [ev_times, b]⟩

theorem Small.mul {f B} (h : Small f B) (i : Nat) (p) :
    Small (fun n => ev p (n + i) * f n) (size p (i + 1) * B) := by
  induction p with
  | nil => exact Small.like Small.zero (fun _ => (Int.zero_mul _).symm) (Nat.le_refl _)
  | cons a p ih =>
    have ⟨q, small, e⟩ := ih
    have up : Small (fun n => n * (ev p (n + i) * f n)) (size p (i + 1) * B) :=
      ⟨0 :: q, by rw [size_cons]; omega, fun n => by rw [ev_cons, e, Int.zero_add]⟩
    refine Small.like (Small.add (Small.times a h) (Small.add up (Small.times i ih)))
      (fun n => ?_) (Nat.le_of_eq ?_)
    · rw [ev_cons, Int.add_mul, Int.mul_assoc, Int.add_mul n]
    · rw [size_cons, Nat.add_mul, Nat.mul_assoc, Nat.succ_mul i, Nat.add_comm (i * _)]
      rfl

/-- Two such polynomials are equal if they agree at one point beyond their bounds. -/
theorem Small.agree {f g A B} (h : Small f A) (k : Small g B)
    (e : f (A + B + 1 : Nat) = g (A + B + 1 : Nat)) (n) : f n = g n := by
  have ⟨p, small, value⟩ := Small.add h (Small.times (-1) k)
  replace small : size p 1 < A + B + 1 := Nat.lt_succ_of_le (Nat.one_mul B ▸ small)
  generalize A + B + 1 = X at small e
  have root : ev p X = 0 := by rw [value]; show f X + -1 * g X = 0; omega
  suffices ev p n = 0 by rw [value] at this; change f n + -1 * g n = 0 at this; omega
  exact ev_root small root n

def nth (l : List Int) : Nat → Int := l.rec (fun _ => 0) fun a _ ih t => t.rec a fun t _ => ih t

theorem nth_step (c l m t) : nth (add (times c l) m) t = c * nth l t + nth m t := by
  induction l generalizing m t with
  | nil => exact ((congrArg (· + _) (Int.mul_zero c)).trans (Int.zero_add _)).symm
  | cons a l ih =>
    cases m with
    | nil =>
      cases t with
      | zero => exact (imul_eq ..).trans (Int.add_zero _).symm
      | succ t => have := ih [] t; cases l <;> exact this
    | cons b m =>
      cases t with
      | zero => exact (iadd_eq ..).trans (congrArg (· + b) (imul_eq ..))
      | succ t => exact ih m t

theorem linear_alike {l m} (h : ∀ t, nth l t = nth m t) (u k) : linear u l k = linear u m k := by
  have step (l k) : linear u l k = nth l 0 * u k + linear u l.tail (k + 1) := by
    cases l with
    | nil => exact ((Rat.add_zero _).trans (Rat.zero_mul _)).symm
    | cons => rfl
  have tail (l t) : nth l.tail t = nth l (t + 1) := by cases l <;> rfl
  generalize e : max l.length m.length = count
  induction count generalizing l m k with
  | zero => rw [List.eq_nil_of_length_eq_zero (l := l) (by omega),
      List.eq_nil_of_length_eq_zero (l := m) (by omega)]
  | succ count ih =>
    rw [step l, step m, h 0, ih (l := l.tail) (m := m.tail) (fun t => by rw [tail, tail, h]) _
      (by rw [List.length_tail, List.length_tail]; omega)]

/-- The coefficients of the product `P G` at `n`. -/
def composeAt (G : Op) (n : Int) (P : Op) : Nat → List Int :=
  P.rec (fun _ => []) fun p _ ih i =>
    add (times (ev p n) (map (fun g => ev g (n + i)) G)) (0 :: ih i.succ)

theorem linear_composeAt (G P u) (n i : Nat) :
    linear u (composeAt G n P i) (n + i) = dot P n (act G u) (n + i) := by
  induction P generalizing i with
  | nil => rfl
  | cons p P ih =>
    show linear u (add _ (0 :: composeAt G n P (i + 1))) _ = _
    rw [linear_add, linear_times, dot_cons, act, dot_sum G]
    congr 1
    · exact congrArg _ (sum_map_eq (fun _ _ => rfl) ..)
    · exact ((congrArg (· + _) (Rat.zero_mul _)).trans (Rat.zero_add _)).trans (ih (i + 1))

def sizes (G : Op) (x : Nat) : Nat := G.rec 0 fun g _ ih => (size g x).add ih

def composedSize (G P : Op) : Nat → Nat :=
  P.rec (fun _ => 0) fun p _ ih i => ((size p 1).mul (sizes G i.succ)).add (ih i.succ)

theorem small_composeAt (G P i t) :
    Small (fun n => nth (composeAt G n P i) t) (composedSize G P i) := by
  have row (i t : Nat) : Small (fun n => nth (map (fun g => ev g (n + i)) G) t) (sizes G (i + 1)) := by
    induction G generalizing t with
    | nil => exact Small.zero
    | cons g G ih =>
      cases t with
      | zero => exact Small.like (Small.mul Small.one i g) (fun _ => Int.mul_one _)
                  ((Nat.mul_one _).symm ▸ Nat.le_add_right ..)
      | succ t => exact Small.like (ih t) (fun _ => rfl) (Nat.le_add_left ..)
  induction P generalizing i t with
  | nil => exact Small.zero
  | cons p P ih =>
    have rest : Small (fun n => nth (0 :: composeAt G n P (i + 1)) t) (composedSize G P (i + 1)) :=
      t.rec Small.zero fun t _ => ih (i + 1) t
    exact Small.like (Small.add (Small.mul (row i t) 0 p) rest)
      (fun n => ((nth_step ..).trans (congrArg (ev p · * _ + _) (Int.add_zero n).symm)).symm)
      (Nat.le_refl _)

/-- If `L u = 0` and `P G = Q L`, then `G u` solves `P`. One value shows the identity. -/
theorem large_image {L u a} (h : Solves L u a) (G P Q : Op)
    (check : let X : Int := (composedSize G P 0 + composedSize L Q 0 + 1 : Nat)
      composeAt G X P 0 = composeAt L X Q 0) : Solves P (act G u) a := fun n hn =>
  (linear_composeAt G P u n 0).symm.trans <|
    (linear_alike (fun t => Small.agree (small_composeAt G P 0 t) (small_composeAt L Q 0 t)
      (congrArg (nth · t) check) n) ..).trans <|
    (linear_composeAt L Q u n 0).trans (dot_vanishes fun _ _ => h _ (Nat.le_add_right_of_le hn))

def productAt (factors : List Poly) (n : Int) : Int := factors.rec 1 fun p _ ih => ev p n * ih

def productSize (factors : List Poly) : Nat := factors.rec 1 fun p _ ih => size p 1 * ih

/-- A polynomial is positive if its factors are. -/
theorem by_factors {p N} (factors : List Poly)
    (check : let X : Int := (productSize [p] + productSize factors + 1 : Nat)
      productAt [p] X = productAt factors X ∧ all (pos N) factors = true) : Positive p N := by
  have small (l) : Small (productAt l) (productSize l) :=
    l.rec Small.one fun p _ ih =>
      Small.like (Small.mul ih 0 p) (fun n => congrArg (ev p · * _) (Int.add_zero n)) (Nat.le_refl _)
  intro n hn
  rw [← Int.mul_one (ev p n), show ev p n * 1 = _ from Small.agree (small [p]) (small factors) check.1 n]
  have signs := check.2
  clear check
  induction factors with
  | nil => exact Rat.intCast_pos.2 Int.one_pos
  | cons q l ih =>
    show (0 : Rat) < (ev q n * productAt l n : Int)
    rw [Rat.intCast_mul]
    exact Rat.mul_pos (ev_pos (all_cons signs).1 hn) (ih (all_cons signs).2)
