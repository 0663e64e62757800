/-! Polynomials in `n` and in the terms of several sequences. -/

/-- The pair `(s, i)` stands for the term at `n + i` of the sequence number `s`. -/
abbrev Monomial := List (Nat × Nat)

abbrev Mixed := List (Poly × Monomial)

def monomial (u : Nat → Nat → Rat) (k : Nat) (m : Monomial) : Rat :=
  m.rec 1 fun a _ ih => u a.1 (k + a.2) * ih

def value (u : Nat → Nat → Rat) (n : Int) (k : Nat) (e : Mixed) : Rat :=
  e.rec 0 fun t _ ih => ev t.1 n * monomial u k t.2 + ih

theorem value_cons (u n k t e) :
    value u n k (t :: e) = ev t.1 n * monomial u k t.2 + value u n k e := rfl

/-- Multiply by one term, keeping the factors sorted. -/
def extend (a : Nat × Nat) (m : Monomial) : Monomial :=
  m.rec [a] fun b m ih => if a.1 < b.1 ∨ a.1 = b.1 ∧ a.2 ≤ b.2 then a :: b :: m else b :: ih

theorem monomial_extend (u k a m) : monomial u k (extend a m) = u a.1 (k + a.2) * monomial u k m := by
  induction m with
  | nil => rfl
  | cons b m ih =>
    show monomial u k (ite _ _ (b :: extend a m)) = _ * (_ * monomial u k m)
    split
    · rfl
    · show _ * monomial u k (extend a m) = _
      rw [ih, ← Rat.mul_assoc, ← Rat.mul_assoc, Rat.mul_comm (u b.1 _)]

def merge (m l : Monomial) : Monomial := m.rec l fun a _ ih => extend a ih

theorem monomial_merge (u k m l) : monomial u k (merge m l) = monomial u k m * monomial u k l := by
  induction m with
  | nil => exact (Rat.one_mul _).symm
  | cons a m ih => exact (monomial_extend ..).trans ((congrArg _ ih).trans (Rat.mul_assoc ..).symm)

def alike (m : Monomial) : Monomial → Bool :=
  m.rec List.isEmpty fun a _ ih l => l.rec false fun b l _ =>
    (a.2.beq b.2).rec false ((a.1.beq b.1).rec false (ih l))

theorem alike_eq {m l} (h : alike m l = true) : m = l := by
  induction m generalizing l with
  | nil => exact (List.isEmpty_iff.1 h).symm
  | cons a m ih =>
    cases l with
    | nil => cases h
    | cons b l =>
      change (a.2.beq b.2).rec false ((a.1.beq b.1).rec false (alike m l)) = true at h
      cases second : a.2.beq b.2 <;> cases first : a.1.beq b.1 <;> rw [first, second] at h <;>
        try cases h
      rw [ih h, Prod.ext (Nat.eq_of_beq_eq_true first) (Nat.eq_of_beq_eq_true second)]

/-- Add one summand, collecting like terms. -/
def collect (p : Poly) (m : Monomial) (e : Mixed) : Mixed :=
  e.rec [(p, m)] fun t e ih => (alike m t.2).rec (t :: ih) ((add p t.1, t.2) :: e)

theorem value_collect (u n k p m e) :
    value u n k (collect p m e) = ev p n * monomial u k m + value u n k e := by
  induction e with
  | nil => rfl
  | cons t e ih =>
    show value u n k ((alike m t.2).rec (t :: collect p m e) ((add p t.1, t.2) :: e)) = _
    cases h : alike m t.2
    · exact (congrArg _ ih).trans (Rat.add_left_comm ..)
    · rw [value_cons, value_cons, ev_add, Rat.intCast_add, Rat.add_mul, Rat.add_assoc, alike_eq h]

/-- `p m e + rest` -/
def gather (p : Poly) (m : Monomial) (e rest : Mixed) : Mixed :=
  e.rec rest fun t _ ih => collect (mul p t.1) (merge m t.2) ih

theorem value_gather (u n k p m e rest) : value u n k (gather p m e rest)
    = ev p n * monomial u k m * value u n k e + value u n k rest := by
  induction e with
  | nil => exact ((congrArg (· + _) (Rat.mul_zero _)).trans (Rat.zero_add _)).symm
  | cons t e ih =>
    show value u n k (collect _ _ (gather p m e rest)) = _
    rw [value_collect, ih, value_cons, monomial_merge, ev_mul, Rat.intCast_mul, Rat.mul_add,
      Rat.add_assoc, Rat.mul_assoc, Rat.mul_assoc _ _ (_ * monomial u k t.2),
      ← Rat.mul_assoc (ev t.1 n), Rat.mul_comm (ev t.1 n), Rat.mul_assoc (monomial u k m)]

theorem value_add (u n k p e rest) :
    value u n k (gather p [] e rest) = ev p n * value u n k e + value u n k rest :=
  (value_gather ..).trans (congrArg (· * _ + _) (Rat.mul_one _))

/-- `e f + rest` -/
def product (e f rest : Mixed) : Mixed := e.rec rest fun t _ ih => gather t.1 t.2 f ih

theorem value_product (u n k e f rest) :
    value u n k (product e f rest) = value u n k e * value u n k f + value u n k rest := by
  induction e with
  | nil => exact ((congrArg (· + _) (Rat.zero_mul _)).trans (Rat.zero_add _)).symm
  | cons t e ih =>
    show value u n k (gather _ _ f (product e f rest)) = _
    rw [value_gather, ih, value_cons, Rat.add_mul, Rat.add_assoc]

/-- Put `n + s` for `n` in the coefficients, and `n + i` in the terms. -/
def advance (s : Int) (i : Nat) : Mixed → Mixed :=
  map fun t => (shift s t.1, map (fun a => (a.1, i.add a.2)) t.2)

theorem value_advance (u n k s i e) : value u n k (advance s i e) = value u (n + s) (k + i) e := by
  induction e with
  | nil => rfl
  | cons t e ih =>
    have moved (m : Monomial) : monomial u k (map (fun a => (a.1, i.add a.2)) m) = monomial u (k + i) m := by
      induction m with
      | nil => rfl
      | cons a m ih =>
        show u a.1 (k + (i + a.2)) * monomial u k (map _ m) = _
        rw [ih, ← Nat.add_assoc]
        rfl
    show ev (shift s t.1) n * _ + value u n k (advance s i e) = _
    rw [ev_shift, moved, ih, value_cons]

def vanishes : Mixed → Bool := all fun t => isZero t.1

theorem value_vanishes {e} (h : vanishes e = true) (u n k) : value u n k e = 0 := by
  induction e with
  | nil => rfl
  | cons t e ih =>
    rw [value_cons, ih (all_cons h).2, ev_isZero (all_cons h).1, Rat.add_zero]
    exact Rat.zero_mul _

/-- The sequence of the values of `e`. -/
def valued (u : Nat → Nat → Rat) (e : Mixed) (n : Nat) : Rat := value u n n e

/-- `L e`, from the shift `i` on. -/
def applied (e : Mixed) (L : Op) : Nat → Mixed :=
  L.rec (fun _ => []) fun p _ ih i => gather p [] (advance i i e) (ih i.succ)

theorem value_applied (u e L) (n i : Nat) :
    value u n n (applied e L i) = dot L n (valued u e) (n + i) := by
  induction L generalizing i with
  | nil => rfl
  | cons p L ih =>
    show value u n n (gather p [] _ (applied e L (i + 1))) = _
    rw [value_add, ih, value_advance, dot_cons]
    rfl

/-- Every one of these expressions is zero from `N` on. -/
def Relations (u : Nat → Nat → Rat) (R : List Mixed) (N : Nat) : Prop :=
  ∀ j n, N ≤ n → valued u (R.getD j []) n = 0

theorem Relations.nil (u N) : Relations u [] N := fun _ _ _ => rfl

theorem Relations.cons {u L rhs a R N} (s) (h : Obeys L rhs (u s) a) (ha : a ≤ N)
    (rest : Relations u R N) :
    Relations u (((times (-1) rhs, []) :: applied [([1], [(s, 0)])] L 0) :: R) N := by
  intro j n hn
  cases j with
  | succ j => exact rest j n hn
  | zero =>
    show ev (times (-1) rhs) n * (1 : Rat) + value u n n (applied _ L 0) = 0
    rw [value_applied, dot_congr (v := u s) (j := n) fun i _ => ?_, ← act, h n (Nat.le_trans ha hn),
      Rat.mul_one, ev_times, Int.neg_one_mul, Rat.intCast_neg, Rat.neg_add_cancel]
    show ev [1] _ * (u s (n + i) * 1) + 0 = _
    rw [ev_const, Rat.add_zero, Rat.mul_one]
    exact Rat.one_mul _

/-- Add multiples of relations: `(j, i, m)` stands for `m` times relation `j` at `n + i`. -/
def reduce (R : List Mixed) (e : Mixed) (steps : List (Nat × Nat × Mixed)) : Mixed :=
  steps.rec e fun t _ ih => product t.2.2 (advance t.2.1 t.2.1 (R.getD t.1 [])) ih

theorem value_reduce {u R N} (h : Relations u R N) {n} (hn : N ≤ n) (e steps) :
    value u n n (reduce R e steps) = value u n n e := by
  induction steps with
  | nil => rfl
  | cons t steps ih =>
    show value u n n (product _ _ (reduce R e steps)) = _
    rw [value_product, ih, value_advance]
    exact (congrArg (_ * · + _) (h t.1 (n + t.2.1) (Nat.le_add_right_of_le hn))).trans
      (by rw [Rat.mul_zero, Rat.zero_add])

/-- `e` solves `L` if the relations reduce `L e` to zero. -/
theorem closure {u R N} (h : Relations u R N) (e L steps)
    (check : vanishes (reduce R (applied e L 0) steps) = true) : Solves L (valued u e) N :=
  fun n hn => (value_applied u e L n 0).symm.trans
    ((value_reduce h hn ..).symm.trans (value_vanishes check ..))

/-- `x` is the value of `e`. -/
def Reads (u : Nat → Nat → Rat) (n : Int) (k : Nat) (x : Rat) (e : Mixed) : Prop :=
  x = value u n k e

theorem Reads.free {u n k x p} (a : Is n x p) : Reads u n k x [(p, [])] :=
  a.trans ((Rat.add_zero _).trans (Rat.mul_one _)).symm

theorem Reads.term {u n k x} (s i) (h : x = u s (k + i)) : Reads u n k x [([1], [(s, i)])] := by
  show x = ev [1] n * (u s (k + i) * 1) + 0
  rw [ev_const, Rat.add_zero, Rat.mul_one, h]
  exact (Rat.one_mul _).symm

theorem Reads.add {u n k x y e f} (a : Reads u n k x e) (b : Reads u n k y f) :
    Reads u n k (x + y) (gather [1] [] e f) := by
  rw [Reads, value_add, ev_const, Rat.intCast_one, Rat.one_mul, ← a, ← b]

theorem Reads.sub {u n k x y e f} (a : Reads u n k x e) (b : Reads u n k y f) :
    Reads u n k (x - y) (gather [-1] [] f e) := by
  rw [Reads, value_add, ev_const, Rat.intCast_neg, Rat.neg_mul, Rat.intCast_one, Rat.one_mul, ← a,
    ← b, Rat.add_comm, Rat.sub_eq_add_neg]

theorem Reads.neg {u n k x e} (a : Reads u n k x e) : Reads u n k (-x) (gather [-1] [] e []) :=
  ((Rat.sub_eq_add_neg 0 x).trans (Rat.zero_add _)).symm.trans (Reads.sub (e := []) rfl a)

theorem Reads.mul {u n k x y e f} (a : Reads u n k x e) (b : Reads u n k y f) :
    Reads u n k (x * y) (product e f []) := by
  rw [Reads, value_product, ← a, ← b]
  exact (Rat.add_zero _).symm

def raised (e : Mixed) (j : Nat) : Mixed := j.rec [([1], [])] fun _ ih => product ih e []

theorem Reads.pow {u n k x e} (a : Reads u n k x e) (j : Nat) : Reads u n k (x ^ j) (raised e j) :=
  j.rec ((Rat.pow_zero x).trans (Reads.free (Is.num 1))) fun j ih => Rat.pow_succ x j ▸ Reads.mul ih a

/-- The two sides of the claim at `n = k + s` differ by `e`. -/
theorem sides {u n k x y f g} (a : Reads u n k x f) (b : Reads u n k y g) (s e)
    (check : vanishes (gather [-1] [] e (advance s 0 (gather [-1] [] f g))) = true)
    (index : k + s = n) : valued u e k = y - x := by
  have := value_vanishes check u k k
  rw [value_add, value_advance, index, Nat.add_zero, ← Reads.sub b a, ev_const, Rat.intCast_neg,
    Rat.neg_mul, Rat.intCast_one, Rat.one_mul] at this
  exact Rat.add_left_cancel _ ((Rat.neg_add_cancel _).trans this.symm)

theorem Sign.le {x y z : Rat} (h : Sign false z) (e : z = y - x) : x ≤ y :=
  (Rat.le_iff_sub_nonneg x y).2 (e ▸ h.1)

theorem Sign.lt {x y z : Rat} (h : Sign true z) (e : z = y - x) : x < y :=
  (Rat.lt_iff_sub_pos x y).2 (e ▸ h.2 rfl)

theorem apart {x y z : Rat} (h : z ≠ 0) (e : z = y - x) : x ≠ y :=
  fun same => h (e.trans (same ▸ Rat.sub_self))

theorem alike_sides {x y z : Rat} (h : z = 0) (e : z = y - x) : x = y :=
  (Rat.zero_add x).symm.trans ((h.symm.trans e) ▸ Rat.sub_add_cancel)
