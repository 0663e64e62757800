/-! The sequence that a recurrence and its first terms define. -/

/-- `L u = rhs` from `N` on. -/
def Obeys (L : Op) (rhs : Poly) (u : Nat → Rat) (N : Nat) : Prop :=
  ∀ n, N ≤ n → act L u n = ev rhs n

/-- `x / c`, with a short cut for integers. -/
def over (x : Rat) (c : Int) : Rat :=
  if x.den = 1 ∧ c ≠ 0 ∧ (x.num.tdiv c).mul c = x.num then Rat.ofInt (x.num.tdiv c) else x / c

theorem over_eq (x c) : over x c = x / c := by
  unfold over
  split
  next h =>
    have hx : ((x.num.tdiv c * c : Int) : Rat) = x := Rat.ext h.2.2 h.1.symm
    rw [Rat.intCast_mul] at hx
    exact (Rat.mul_div_cancel (mt Rat.intCast_eq_zero_iff.1 h.2.1)).symm.trans (congrArg (· / _) hx)
  next => rfl

/-- The term at `n`, given the earlier terms `u`. -/
def following (L : Op) (rhs : Poly) (values : List Rat) (u : Nat → Rat) (n : Nat) : Rat :=
  (values.length.ble n).rec (values.getD n 0) <|
    let m := n.sub (order L)
    over (fused (-1) (dot (lower L) (.ofNat m) u m) (Rat.ofInt (ev rhs (.ofNat m))))
      (ev (lead L) (.ofNat m))

/-- The terms before `n`. The kernel remembers those that it has computed. -/
def before (f : (Nat → Rat) → Nat → Rat) (n : Nat) : Nat → Rat :=
  n.rec (fun _ => 0) fun n ih k => (n.ble k).rec (ih k) (f ih n)

def solution (L : Op) (rhs : Poly) (values : List Rat) (n : Nat) : Rat :=
  before (following L rhs values) n.succ n

theorem before_eq (f) {n k} (h : k < n) : before f n k = f (before f k) k := by
  induction n with
  | zero => cases h
  | succ n ih =>
    show ((n.ble k).rec (before f n k) (f (before f n) n) : Rat) = _
    cases e : n.ble k
    · exact ih (Nat.not_le.1 fun l => nomatch e.symm.trans (Nat.ble_eq_true_of_le l))
    · rw [Nat.le_antisymm (Nat.le_of_ble_eq_true e) (Nat.le_of_lt_succ h)]

/-- There are values up to where the recurrence starts, and it determines all later terms. -/
abbrev Defines (L : Op) (values : List Rat) (a N : Nat) : Prop :=
  values.length = a + order L ∧ pos N (lead L) = true ∧
    each (fun n => ev (lead L) n ≠ 0) a (N - a) = true

theorem Defines.regular {L values a N} (h : Defines L values a N) {n} (hn : a ≤ n) :
    (ev (lead L) n : Rat) ≠ 0 :=
  if l : N ≤ n then Rat.ne_of_gt (ev_pos h.2.1 l)
  else mt Rat.intCast_eq_zero_iff.1 (of_decide_eq_true (each_spec h.2.2 n hn (by omega)))

theorem solution_obeys (L rhs values a N) (check : Defines L values a N) :
    Obeys L rhs (solution L rhs values) a := fun n hn => by
  have late : values.length.ble (n + order L) = true :=
    Nat.ble_eq_true_of_le (check.1 ▸ Nat.add_le_add_right hn _)
  have earlier : dot (lower L) n (before (following L rhs values) (n + order L)) n
      = dot (lower L) n (solution L rhs values) n := dot_congr fun i hi =>
    (before_eq _ (Nat.add_lt_add_left hi n)).trans (before_eq _ (Nat.lt_succ_self _)).symm
  rw [act, dot_split, ← earlier, solution, before_eq _ (Nat.lt_succ_self _), following, late]
  show _ + _ * over (fused _ (dot _ (n + order L - order L : Nat) _ (n + order L - order L))
    (ev rhs (n + order L - order L : Nat))) (ev _ (n + order L - order L : Nat)) = _
  rw [Nat.add_sub_cancel, over_eq, Rat.mul_comm, Rat.div_mul_cancel (Defines.regular check hn), fused_eq,
    ← Rat.add_assoc, Rat.intCast_neg, Rat.neg_mul, Rat.intCast_one, Rat.one_mul,
    Rat.add_neg_cancel, Rat.zero_add]

/-- `u k = values[0] ∧ u (k+1) = values[1] ∧ ...` -/
def Starts (u : Nat → Rat) (values : List Rat) : Nat → Prop :=
  values.rec (fun _ => True) fun x rest ih k => rest.rec (u k = x) fun _ _ _ => u k = x ∧ ih (k + 1)

theorem Starts.get {u values k} (h : Starts u values k) {i} (hi : i < values.length) :
    u (k + i) = values.getD i 0 := by
  induction values generalizing k i with
  | nil => cases hi
  | cons x rest ih =>
    cases rest with
    | nil => cases Nat.lt_one_iff.1 hi; exact h
    | cons y rest =>
      cases i with
      | zero => exact h.1
      | succ i => exact Nat.add_right_comm k 1 i ▸ ih h.2 (Nat.lt_of_succ_lt_succ hi)

/-- There is no other solution. -/
theorem solution_unique {L rhs values a N u} (check : Defines L values a N)
    (initial : Starts u values 0) (recurrence : Obeys L rhs u a) (n) :
    u n = solution L rhs values n := by
  have given (n) (h : n < a + order L) : u n = solution L rhs values n := by
    rw [← check.1] at h
    have early : values.length.ble n = false :=
      Bool.eq_false_iff.2 fun e => Nat.not_le.2 h (Nat.le_of_ble_eq_true e)
    rw [solution, before_eq _ (Nat.lt_succ_self _), following, early, ← Starts.get initial h, Nat.zero_add]
  cases Nat.lt_or_ge n a with
  | inl h => exact given n (Nat.lt_add_right _ h)
  | inr h =>
    refine induct_window (P := fun n => u n = solution L rhs values n) (fun n _ => given n)
      (fun n hn ih => ?_) n h
    have := (recurrence n hn).trans (solution_obeys L rhs values a N check n hn).symm
    rw [act, act, dot_split, dot_split L, dot_congr ih] at this
    have := congrArg (· / (ev (lead L) n : Rat)) (Rat.add_left_cancel _ this)
    simpa only [Rat.mul_comm (ev (lead L) n), Rat.mul_div_cancel (Defines.regular check hn)] using this

/-- A right-hand side goes away at the price of one more order. -/
theorem homogeneous {L rhs u a} (h : Obeys L rhs u a) (M)
    (check : same M (compose [times (-1) (shift 1 rhs), rhs] L) = true) : Solves M u a := by
  intro n hn
  rw [act, dot_same check, ← act, act_compose, act, dot_cons, dot_cons, dot_nil, h n hn,
    h _ (Nat.le_succ_of_le hn), ev_times, ev_shift, Rat.add_zero, ← Rat.intCast_mul,
    ← Rat.intCast_mul, ← Rat.intCast_add, Int.mul_comm (ev rhs n), Int.neg_one_mul, Int.neg_mul]
  exact congrArg Int.cast (Int.add_left_neg _)
