/-! Signs of polynomials in a parameter, and inductions whose steps are ring identities. -/

theorem Sign.number (c : Rat) (h : 0 < c) : Sign true c := Sign.of_pos h

theorem Sign.index (k : Nat) : Sign false k := ⟨Rat.natCast_nonneg, nofun⟩

theorem Sign.null : Sign false 0 := ⟨Rat.le_refl, nofun⟩

theorem Sign.square (x : Rat) : Sign false (x ^ 2) := ⟨Lean.Grind.OrderedRing.sq_nonneg, nofun⟩

theorem Sign.mul {s t x y} (a : Sign s x) (b : Sign t y) : Sign (s && t) (x * y) :=
  ⟨Rat.mul_nonneg a.1 b.1, fun e =>
    Rat.mul_pos (a.2 (Bool.and_eq_true_iff.1 e).1) (b.2 (Bool.and_eq_true_iff.1 e).2)⟩

theorem Sign.add {s t x y} (a : Sign s x) (b : Sign t y) : Sign (s || t) (x + y) :=
  ⟨Rat.add_nonneg a.1 b.1, fun e => (Bool.or_eq_true_iff.1 e).elim (fun e => pos_add (a.2 e) b.1)
    fun e => Rat.add_comm y x ▸ pos_add (b.2 e) a.1⟩

theorem Sign.pow {s x} (a : Sign s x) (k : Nat) : Sign s (x ^ k) :=
  ⟨Rat.pow_nonneg a.1, fun e => Rat.pow_pos (a.2 e)⟩

theorem Sign.of_le {x y : Rat} (h : x ≤ y) : Sign false (y - x) :=
  ⟨(Rat.le_iff_sub_nonneg x y).1 h, nofun⟩

theorem Sign.of_lt {x y : Rat} (h : x < y) : Sign true (y - x) :=
  Sign.of_pos ((Rat.lt_iff_sub_pos x y).1 h)

/-- The two cases of the sign of `x - y`. -/
theorem cut {P : Prop} (x y : Rat) (below : Sign false (y - x) → P) (above : Sign true (x - y) → P) :
    P := if h : x ≤ y then below (Sign.of_le h) else above (Sign.of_lt (Rat.not_le.1 h))

/-- Add a multiple of an equation to what is zero. -/
theorem combine {l r w : Rat} (m : Rat) (h : l = r) (zero : w = 0) : m * (l - r) + w = 0 := by
  rw [h, zero, Rat.sub_self, Rat.mul_zero, Rat.add_zero]

/-- A positive multiple of `z` is `A`, up to `w = 0`. -/
theorem deduce {a D A w z} (s) (hD : Sign true D) (hA : Sign a A) (zero : w = 0)
    (enough : (!s || a) = true) (e : D * z = A + w) : Sign s z := by
  rw [zero, Rat.add_zero] at e
  refine Sign.cancel (hD.2 rfl) (e ▸ ⟨hA.1, fun strict => hA.2 ?_⟩)
  rw [strict] at enough
  exact enough

def Below (P : Nat → Prop) (m : Nat) : Prop := ∀ n, n < m → P n

theorem Below.none {P} : Below P 0 := nofun

theorem Below.next {P} (m) (h : Below P m) (last : P m) : Below P (m + 1) := fun n hn =>
  (Nat.lt_succ_iff_lt_or_eq.1 hn).elim (h n) fun e => e ▸ last

theorem by_window (P : Nat → Prop) (d) (base : Below P d)
    (step : ∀ k, Below (fun i => P (k + i)) d → P (k + d)) (n) : P n :=
  induct_window (N := 0) (fun n _ h => base n (Nat.zero_add d ▸ h)) (fun k _ => step k) n n.zero_le

theorem by_parts (C : Nat → Prop) (a m : Nat) (first : Below (fun i => C (i + a)) m)
    (later : ∀ k, C (k + (m + a))) (n) (hn : a ≤ n) : C n :=
  if h : n - a < m then Nat.sub_add_cancel hn ▸ first (n - a) h
  else Nat.sub_add_cancel (by omega : m + a ≤ n) ▸ later (n - (m + a))
