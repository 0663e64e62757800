/-! Lists, polynomials with integer coefficients, and their signs from some index on. -/

def zip {α : Type} (f : α → α → α) (l : List α) : List α → List α :=
  l.rec (fun m => m) fun a l ih m => m.rec (a :: l) fun b m _ => f a b :: ih m

def map {α β : Type} (f : α → β) (l : List α) : List β := l.rec [] fun a _ ih => f a :: ih

def all {α : Type} (f : α → Bool) (l : List α) : Bool :=
  l.rec true fun a _ ih => (f a).rec false ih

theorem all_cons {α : Type} {f : α → Bool} {a l} (h : all f (a :: l) = true) :
    f a = true ∧ all f l = true := by
  change (f a).rec false (all f l) = true at h
  cases e : f a <;> rw [e] at h
  · cases h
  · exact ⟨rfl, h⟩

/-- `m - (n + 1)`. The kernel computes with these definitions twice as fast as with Lean's own. -/
def isub (m n : Nat) : Int := (m.ble n).rec (.ofNat (m.sub n.succ)) (.negSucc (n.sub m))

theorem isub_eq (m n) : isub m n = Int.subNatNat m n.succ := by
  unfold isub
  cases e : m.ble n
  · exact (Int.subNatNat_of_le (Nat.not_le.1 fun l => nomatch e ▸ Nat.ble_eq_true_of_le l)).symm
  · exact (Int.subNatNat_of_sub_eq_succ (Nat.succ_sub (Nat.le_of_ble_eq_true e))).symm

def iadd (a b : Int) : Int :=
  a.rec (fun m => b.rec (fun n => .ofNat (m.add n)) (isub m))
    fun m => b.rec (isub · m) fun n => .negSucc (m.add n).succ

theorem iadd_eq (a b) : iadd a b = a + b :=
  a.rec (fun m => b.rec (fun _ => rfl) (isub_eq m)) fun m => b.rec (isub_eq · m) fun _ => rfl

def ineg (m : Nat) : Int := m.rec (.ofNat .zero) fun k _ => .negSucc k

def imul (a b : Int) : Int :=
  a.rec (fun m => b.rec (fun n => .ofNat (m.mul n)) fun n => ineg (m.mul n.succ))
    fun m => b.rec (fun n => ineg (m.succ.mul n)) fun n => .ofNat (m.succ.mul n.succ)

theorem imul_eq (a b) : imul a b = a * b :=
  have neg (m) : ineg m = Int.negOfNat m := m.rec rfl fun _ _ => rfl
  a.rec (fun _ => b.rec (fun _ => rfl) fun _ => neg _) fun _ => b.rec (fun _ => neg _) fun _ => rfl

/-- The constant term comes first. -/
abbrev Poly := List Int

def ev (p : Poly) (n : Int) : Int := p.rec 0 fun a _ ih => iadd a (imul n ih)

theorem ev_nil (n) : ev [] n = 0 := rfl

theorem ev_cons (a p n) : ev (a :: p) n = a + n * ev p n :=
  (iadd_eq ..).trans (congrArg _ (imul_eq ..))

theorem ev_const (a n) : ev [a] n = a := by rw [ev_cons, ev_nil, Int.mul_zero, Int.add_zero]

def add : Poly → Poly → Poly := zip iadd

theorem ev_add (p q n) : ev (add p q) n = ev p n + ev q n := by
  induction p generalizing q with
  | nil => exact (Int.zero_add _).symm
  | cons a p ih =>
    cases q with
    | nil => exact (Int.add_zero _).symm
    | cons b q =>
      show ev (iadd a b :: add p q) n = _
      rw [ev_cons, ev_cons, ev_cons, iadd_eq, ih, Int.mul_add, Int.add_assoc, Int.add_assoc, Int.add_left_comm b]

def times (c : Int) : Poly → Poly := map (imul c)

theorem ev_times (c p n) : ev (times c p) n = c * ev p n := by
  induction p with
  | nil => exact (Int.mul_zero _).symm
  | cons a p ih =>
    show ev (imul c a :: times c p) n = _
    rw [ev_cons, ev_cons, imul_eq, ih, Int.mul_add, Int.mul_left_comm]

def mul (p q : Poly) : Poly :=
  q.rec [] fun b q _ => p.rec [] fun a _ ih => imul a b :: add (times a q) ih

theorem ev_mul (p q n) : ev (mul p q) n = ev p n * ev q n := by
  cases q with
  | nil => exact (Int.mul_zero _).symm
  | cons b q =>
    induction p with
    | nil => exact (Int.zero_mul _).symm
    | cons a p ih =>
      show ev (imul a b :: add (times a q) (mul p (b :: q))) n = _
      rw [ev_cons, ev_cons a, imul_eq, ev_add, ev_times, ih, Int.add_mul, Int.mul_add,
        Int.mul_assoc, ← Int.add_assoc, Int.mul_left_comm, ← Int.mul_add, ← ev_cons]

/-- The polynomial `p(n + k)`. -/
def shift (k : Int) (p : Poly) : Poly := p.rec [] fun a _ ih => add (times k ih) (a :: ih)

theorem ev_shift (k p n) : ev (shift k p) n = ev p (n + k) := by
  induction p with
  | nil => rfl
  | cons a p ih =>
    show ev (add (times k (shift k p)) (a :: shift k p)) n = _
    rw [ev_add, ev_times, ev_cons, ev_cons, ih, Int.add_mul, Int.add_comm, Int.add_assoc]

def isZero : Poly → Bool := all fun a => a.rec (Nat.beq 0) fun _ => false

theorem ev_isZero {p} (h : isZero p = true) (n) : ev p n = 0 := by
  induction p with
  | nil => rfl
  | cons a p ih =>
    have ⟨h, t⟩ := all_cons h
    rw [ev_cons, ih t, Int.mul_zero, Int.add_zero]
    cases a with
    | ofNat a => exact congrArg Int.ofNat (Nat.eq_of_beq_eq_true h).symm
    | negSucc a => cases h

def isNonneg : Poly → Bool := all fun a => a.rec (fun _ => true) fun _ => false

theorem ev_isNonneg {p} (h : isNonneg p = true) (n : Nat) : 0 ≤ ev p n := by
  induction p with
  | nil => exact Int.le_refl 0
  | cons a p ih =>
    have ⟨h, t⟩ := all_cons h
    cases a with
    | ofNat a =>
      rw [ev_cons]
      exact Int.add_nonneg (Int.natCast_nonneg a) (Int.mul_nonneg (Int.natCast_nonneg n) (ih t))
    | negSucc a => cases h

/-- A sufficient test for `0 ≤ p(n)` whenever `N ≤ n`. -/
def nonneg (N : Nat) (p : Poly) : Bool := isNonneg (shift N p)

theorem ev_nonneg {N p} (h : nonneg N p = true) {n : Nat} (hn : N ≤ n) : (0 : Rat) ≤ ev p n := by
  have := ev_isNonneg h (n - N)
  rw [ev_shift, ← Int.natCast_add, Nat.sub_add_cancel hn] at this
  exact Rat.intCast_nonneg.2 this

/-- A sufficient test for `0 < p(n)` whenever `N ≤ n`. -/
def pos (N : Nat) (p : Poly) : Bool := nonneg N (add [-1] p)

theorem ev_pos {N p} (h : pos N p = true) {n : Nat} (hn : N ≤ n) : (0 : Rat) < ev p n := by
  have := Rat.intCast_nonneg.1 (ev_nonneg h hn)
  rw [ev_add, ev_const] at this
  exact Rat.intCast_pos.2 (by omega)

/-- `x` is non-negative, and positive if `strict`. -/
abbrev Sign (strict : Bool) (x : Rat) : Prop := 0 ≤ x ∧ (strict = true → 0 < x)

theorem Sign.of_pos {s x} (h : 0 < x) : Sign s x := ⟨Rat.le_of_lt h, fun _ => h⟩

theorem Sign.cancel {s c x} (hc : 0 < c) (h : Sign s (c * x)) : Sign s x :=
  ⟨Rat.le_of_mul_le_mul_left (by rw [Rat.mul_zero]; exact h.1) hc,
    fun e => (Rat.mul_pos_iff_of_pos_left hc).1 (h.2 e)⟩

theorem pos_add {x y : Rat} (hx : 0 < x) (hy : 0 ≤ y) : 0 < x + y := by
  have := (Rat.add_le_add_left (c := x)).2 hy
  rw [Rat.add_zero] at this
  exact Std.lt_of_lt_of_le hx this

/-- Every term of `u` from `N` on has the property `P`. -/
def From (P : Rat → Prop) (u : Nat → Rat) (N : Nat) : Prop := ∀ n, N ≤ n → P (u n)

theorem induct {P : Nat → Prop} {N} (base : P N) (step : ∀ n, N ≤ n → P n → P (n + 1)) (n)
    (hn : N ≤ n) : P n := by
  induction hn with
  | refl => exact base
  | step h ih => exact step _ h ih

/-- Test `P` at `a`, ..., `a + count - 1`, in this order. -/
def each (P : Nat → Bool) (a count : Nat) : Bool :=
  count.rec true fun k ih => ih.rec false (P (a.add k))

theorem each_spec {P a count} (h : each P a count = true) (n) (low : a ≤ n)
    (high : n < a + count) : P n = true := by
  induction count with
  | zero => exact absurd low (Nat.not_le.2 high)
  | succ k ih =>
    change (each P a k).rec false (P (a + k)) = true at h
    cases e : each P a k <;> rw [e] at h
    · cases h
    · cases Nat.lt_succ_iff_lt_or_eq.1 high with
      | inl l => exact ih e l
      | inr l => exact l ▸ h

/-- The terms before the induction are computed. -/
theorem first_terms {P u N} [DecidablePred P] (tail : From P u N) (a : Nat)
    (check : each (fun n => P (u n)) a (N - a) = true) : From P u a := fun n hn =>
  if h : N ≤ n then tail n h else of_decide_eq_true (each_spec check n hn (by omega))
