/-! Claims with quotients and with powers `c ^ n`. -/

/-- `x` is `a / b`, where `b` is positive. -/
def Ratio (x a b : Rat) : Prop := 0 < b ∧ x * b = a

theorem Ratio.whole (x) : Ratio x x 1 := ⟨by decide, Rat.mul_one x⟩

theorem Ratio.neg {x a b} (h : Ratio x a b) : Ratio (-x) (-a) b :=
  ⟨h.1, (Rat.neg_mul ..).trans (congrArg _ h.2)⟩

theorem Ratio.add {x a b y c d} (h : Ratio x a b) (k : Ratio y c d) :
    Ratio (x + y) (a * d + c * b) (b * d) :=
  ⟨Rat.mul_pos h.1 k.1, by
    rw [← h.2, ← k.2, Rat.add_mul, Rat.mul_assoc, Rat.mul_assoc, Rat.mul_comm d]⟩

theorem Ratio.sub {x a b y c d} (h : Ratio x a b) (k : Ratio y c d) :
    Ratio (x - y) (a * d - c * b) (b * d) := by
  rw [Rat.sub_eq_add_neg, Rat.sub_eq_add_neg, ← Rat.neg_mul]
  exact Ratio.add h (Ratio.neg k)

theorem Ratio.mul {x a b y c d} (h : Ratio x a b) (k : Ratio y c d) :
    Ratio (x * y) (a * c) (b * d) :=
  ⟨Rat.mul_pos h.1 k.1, by
    rw [← h.2, ← k.2, Rat.mul_assoc, Rat.mul_assoc, ← Rat.mul_assoc y, ← Rat.mul_assoc b,
      Rat.mul_comm b]⟩

theorem Ratio.pow {x a b} (h : Ratio x a b) (j : Nat) : Ratio (x ^ j) (a ^ j) (b ^ j) := by
  induction j with
  | zero => rw [Rat.pow_zero, Rat.pow_zero, Rat.pow_zero]; exact Ratio.whole 1
  | succ j ih => rw [Rat.pow_succ, Rat.pow_succ, Rat.pow_succ]; exact Ratio.mul ih h

theorem Ratio.div {x a b y c d} (h : Ratio x a b) (k : Ratio y c d) (sign : 0 < c) :
    Ratio (x / y) (a * d) (b * c) := by
  have hy : 0 < y := (Rat.mul_pos_iff_of_pos_right k.1).1 (k.2 ▸ sign)
  refine ⟨Rat.mul_pos h.1 sign, ?_⟩
  rw [← h.2, ← k.2, ← Rat.mul_assoc b, Rat.mul_comm b, ← Rat.mul_assoc, ← Rat.mul_assoc,
    Rat.div_mul_cancel (Rat.ne_of_gt hy)]

/-- The same for a negative divisor. -/
theorem Ratio.vid {x a b y c d} (h : Ratio x a b) (k : Ratio y c d) (sign : 0 < -c) :
    Ratio (x / y) (-a * d) (b * -c) := by
  have same : -x / -y = x / y := by grobner
  exact same ▸ Ratio.div (Ratio.neg h) (Ratio.neg k) sign

/-- To compare two fractions is to compare their cross products. -/
theorem Ratio.cross {x a b y c d} (h : Ratio x a b) (k : Ratio y c d) :
    ∃ m, 0 < m ∧ a * d = m * x ∧ c * b = m * y :=
  ⟨b * d, Rat.mul_pos h.1 k.1, by rw [← h.2, Rat.mul_assoc, Rat.mul_comm],
    by rw [← k.2, Rat.mul_assoc, Rat.mul_comm, Rat.mul_comm d]⟩

theorem Ratio.le {x a b y c d} (h : Ratio x a b) (k : Ratio y c d) (e : a * d ≤ c * b) : x ≤ y :=
  have ⟨_, m, p, q⟩ := Ratio.cross h k
  Rat.le_of_mul_le_mul_left (p ▸ q ▸ e) m

theorem Ratio.lt {x a b y c d} (h : Ratio x a b) (k : Ratio y c d) (e : a * d < c * b) : x < y :=
  have ⟨_, m, p, q⟩ := Ratio.cross h k
  (Rat.mul_lt_mul_left m).1 (p ▸ q ▸ e)

theorem Ratio.ne {x a b y c d} (h : Ratio x a b) (k : Ratio y c d) (e : a * d ≠ c * b) : x ≠ y :=
  have ⟨_, _, p, q⟩ := Ratio.cross h k
  fun same => e (p.trans (same ▸ q.symm))

theorem Ratio.eq {x a b y c d} (h : Ratio x a b) (k : Ratio y c d) (e : a * d = c * b) : x = y :=
  Rat.le_antisymm (Ratio.le h k (Std.le_of_eq e)) (Ratio.le k h (Std.le_of_eq e.symm))

/-- The powers of `c` solve `a w(n) + b w(n+1) = 0`. -/
theorem geometric {a b N} (d : Defines [[a], [b]] [1] 0 N) (c : Rat) (check : a + b * c = 0) (k) :
    c ^ k = solution [[a], [b]] [] [1] k :=
  solution_unique (u := fun k => c ^ k) d (Rat.pow_zero c) (fun n _ => by
    rw [act, dot_cons, dot_cons, dot_nil, ev_const, ev_const, Rat.add_zero, Rat.pow_succ,
      Rat.mul_comm _ c, ← Rat.mul_assoc, ← Rat.add_mul, check]
    exact Rat.zero_mul _) k
