/-! Recurrence operators, and the passage from one recurrence of a sequence to another. -/

/-- The sum of `e a k` over the entries `a` of a list, where `k` counts upwards. -/
def sum {α : Type} (e : α → Nat → Rat) (l : List α) : Nat → Rat :=
  l.rec (fun _ => 0) fun a _ ih k => e a k + ih k.succ

theorem sum_cons {α : Type} (e : α → Nat → Rat) (a l k) :
    sum e (a :: l) k = e a k + sum e l (k + 1) := rfl

theorem interchange (a b c d : Rat) : a + b + (c + d) = a + c + (b + d) := by
  rw [Rat.add_assoc, Rat.add_assoc, Rat.add_left_comm b]

theorem sum_zip {α : Type} {e : α → Nat → Rat} {f} (h : ∀ a b k, e (f a b) k = e a k + e b k)
    (l m k) : sum e (zip f l m) k = sum e l k + sum e m k := by
  induction l generalizing m k with
  | nil => exact (Rat.zero_add _).symm
  | cons a l ih =>
    cases m with
    | nil => exact (Rat.add_zero _).symm
    | cons b m =>
      show e (f a b) k + sum e (zip f l m) _ = e a k + _ + (e b k + _)
      rw [h, ih, interchange]
      rfl

theorem sum_map {α β : Type} {e : β → Nat → Rat} {e' : α → Nat → Rat} {f} (c)
    (h : ∀ a k, e (f a) k = c * e' a k) (l k) : sum e (map f l) k = c * sum e' l k := by
  induction l generalizing k with
  | nil => exact (Rat.mul_zero _).symm
  | cons a l ih =>
    show e (f a) k + sum e (map f l) _ = _
    rw [h, ih, sum_cons, Rat.mul_add]

theorem sum_map_eq {α β : Type} {e : β → Nat → Rat} {e' : α → Nat → Rat} {f}
    (h : ∀ a k, e (f a) k = e' a k) (l k) : sum e (map f l) k = sum e' l k :=
  (sum_map 1 (fun a k => (h a k).trans (Rat.one_mul _).symm) l k).trans (Rat.one_mul _)

theorem sum_zero {α : Type} {e : α → Nat → Rat} {f} (h : ∀ a k, f a = true → e a k = 0) {l}
    (hl : all f l = true) (k) : sum e l k = 0 := by
  induction l generalizing k with
  | nil => rfl
  | cons a l ih => rw [sum_cons, h a k (all_cons hl).1, ih (all_cons hl).2, Rat.add_zero]

/-- The list `[p₀, p₁, ...]` stands for `p₀(n) u(n) + p₁(n) u(n+1) + ...`. -/
abbrev Op := List Poly

/-- `c * x + y`, with a short cut for integers. -/
def fused (c : Int) (x y : Rat) : Rat :=
  ((x.den.mul y.den).beq 1).rec (c * x + y) (Rat.ofInt (iadd (imul c x.num) y.num))

theorem fused_eq (c x y) : fused c x y = c * x + y := by
  unfold fused
  cases h : (x.den.mul y.den).beq 1
  · rfl
  · have h := Nat.eq_of_beq_eq_true h
    have hx : (x.num : Rat) = x := Rat.ext rfl (Nat.eq_one_of_mul_eq_one_right h).symm
    have hy : (y.num : Rat) = y := Rat.ext rfl (Nat.eq_one_of_mul_eq_one_left h).symm
    show (iadd (imul c x.num) y.num : Rat) = _
    rw [iadd_eq, imul_eq, Rat.intCast_add, Rat.intCast_mul, hx, hy]

/-- `p₀(n) u(k) + p₁(n) u(k+1) + ...` -/
def dot (L : Op) (n : Int) (u : Nat → Rat) : Nat → Rat :=
  L.rec (fun _ => 0) fun p _ ih k =>
    p.rec (ih k.succ) fun _ _ _ => fused (ev p n) (u k) (ih k.succ)

theorem dot_nil (n u k) : dot [] n u k = 0 := rfl

theorem dot_skip (L n u k) : dot ([] :: L) n u k = dot L n u (k + 1) := rfl

theorem dot_cons (p L n u k) : dot (p :: L) n u k = ev p n * u k + dot L n u (k + 1) := by
  cases p with
  | nil => exact ((congrArg (· + _) (Rat.zero_mul _)).trans (Rat.zero_add _)).symm
  | cons a p => exact fused_eq ..

theorem dot_sum (L n u k) : dot L n u k = sum (fun p k => ev p n * u k) L k := by
  induction L generalizing k with
  | nil => rfl
  | cons p L ih => rw [dot_cons, ih]; rfl

theorem dot_congr {L : Op} {n u v k j} (h : ∀ i, i < L.length → u (k + i) = v (j + i)) :
    dot L n u k = dot L n v j := by
  induction L generalizing k j with
  | nil => rfl
  | cons p L ih =>
    rw [dot_cons, dot_cons, show u k = v j from h 0 (Nat.succ_pos _), ih fun i hi => ?_]
    rw [Nat.add_right_comm, Nat.add_right_comm j]
    exact h (i + 1) (Nat.succ_lt_succ hi)

def plus : Op → Op → Op := zip add

theorem dot_plus (L M n u k) : dot (plus L M) n u k = dot L n u k + dot M n u k := by
  rw [dot_sum, dot_sum, dot_sum]
  exact sum_zip (fun a b k => by rw [ev_add, Rat.intCast_add, Rat.add_mul]) ..

def scale (c : Poly) : Op → Op := map (mul c)

theorem dot_scale (c L n u k) : dot (scale c L) n u k = ev c n * dot L n u k := by
  rw [dot_sum, dot_sum]
  exact sum_map _ (fun a k => by rw [ev_mul, Rat.intCast_mul, Rat.mul_assoc]) ..

def minus (L M : Op) : Op := plus L (scale [-1] M)

theorem dot_minus (L M n u k) : dot (minus L M) n u k = dot L n u k - dot M n u k := by
  rw [minus, dot_plus, dot_scale, ev_const, Rat.sub_eq_add_neg]
  exact congrArg _ ((Rat.neg_mul 1 _).trans (congrArg _ (Rat.one_mul _)))

def move (j : Int) : Op → Op := map (shift j)

theorem dot_move (j L n u k) : dot (move j L) n u k = dot L (n + j) u k := by
  rw [dot_sum, dot_sum]
  exact sum_map_eq (fun a k => by rw [ev_shift]) ..

def same (L M : Op) : Bool := all isZero (minus L M)

theorem dot_same {L M} (h : same L M = true) (n u k) : dot L n u k = dot M n u k := by
  have := sum_zero (e := fun p k => ev p n * u k)
    (fun p k h => by rw [ev_isZero h]; exact Rat.zero_mul _) h k
  rw [← dot_sum, dot_minus] at this
  rw [← Rat.sub_add_cancel (a := dot L n u k), this, Rat.zero_add]

def lower (L : Op) : Op := L.dropLast

def lead (L : Op) : Poly := L.getLastD []

def order (L : Op) : Nat := (lower L).length

theorem dot_split (L n u k) :
    dot L n u k = dot (lower L) n u k + ev (lead L) n * u (k + order L) := by
  induction L generalizing k with
  | nil => exact ((Rat.zero_add _).trans (Rat.zero_mul _)).symm
  | cons p L ih =>
    cases L with
    | nil => exact (dot_cons ..).trans (Rat.add_comm ..)
    | cons q L =>
      rw [dot_cons, ih, ← Rat.add_assoc, ← dot_cons, Nat.add_right_comm]
      rfl

/-- The sequence `L u`. -/
def act (L : Op) (u : Nat → Rat) (n : Nat) : Rat := dot L n u n

/-- `L u = 0` from `N` on. -/
def Solves (L : Op) (u : Nat → Rat) (N : Nat) : Prop := ∀ n, N ≤ n → act L u n = 0

theorem dot_vanishes {L : Op} {n u k} (h : ∀ i, i < L.length → u (k + i) = 0) :
    dot L n u k = 0 := by
  rw [dot_congr (v := fun _ => 0) (j := 0) h]
  clear h
  generalize 0 = j
  induction L generalizing j with
  | nil => rfl
  | cons p L ih => rw [dot_cons, ih, Rat.mul_zero, Rat.add_zero]

/-- What holds of `d` consecutive terms, and passes from any `d` to the next, holds of all. -/
theorem induct_window {P : Nat → Prop} {N d} (base : ∀ n, N ≤ n → n < N + d → P n)
    (step : ∀ n, N ≤ n → (∀ i, i < d → P (n + i)) → P (n + d)) (n) (hn : N ≤ n) : P n := by
  induction n using Nat.strongRecOn with
  | _ n ih =>
    cases Nat.lt_or_ge n (N + d) with
    | inl h => exact base n hn h
    | inr h =>
      obtain ⟨m, rfl⟩ := Nat.exists_eq_add_of_le' (Nat.le_trans (Nat.le_add_left d N) h)
      have hm := Nat.le_of_add_le_add_right h
      exact step m hm fun i hi => ih _ (Nat.add_lt_add_left hi m) (Nat.le_add_right_of_le hm)

def Positive (p : Poly) (N : Nat) : Prop := ∀ n : Nat, N ≤ n → (0 : Rat) < ev p n

/-- A solution that starts with zeros stays zero. -/
theorem stays_zero {L u a} (h : Solves L u a) (N) (regular : Positive (lead L) N)
    (check : a ≤ N ∧ each (fun n => u n = 0) N (order L) = true) : From (· = 0) u N :=
  induct_window (fun n a b => of_decide_eq_true (each_spec check.2 n a b)) fun n hn ih => by
    have := h n (Nat.le_trans check.1 hn)
    rw [act, dot_split, dot_vanishes ih, Rat.zero_add] at this
    exact (Rat.mul_eq_zero.1 this).resolve_left (Rat.ne_of_gt (regular n hn))

theorem zero_tail {L u a} (h : Solves L u a) (N)
    (check : a ≤ N ∧ pos N (lead L) = true ∧ each (fun n => u n = 0) N (order L) = true) :
    From (· = 0) u N := stays_zero h N (fun _ => ev_pos check.2.1) ⟨check.1, check.2.2⟩

/-- The product of two operators. -/
def compose (Q : Op) : Op → Op :=
  Q.rec (fun _ => []) fun q _ ih M =>
    plus (q.rec [] fun _ _ _ => scale q M) ([] :: ih (move 1 M))

theorem act_compose (Q M u n) : act (compose Q M) u n = act Q (act M u) n := by
  suffices ∀ G k, (∀ j : Nat, dot G (n + j) u (k + j) = act M u (k + j)) →
      dot (compose Q G) n u k = dot Q n (act M u) k from this M n fun _ => rfl
  induction Q with
  | nil => exact fun _ _ _ => rfl
  | cons q Q ih =>
    intro G k h
    show dot (plus _ ([] :: compose Q (move 1 G))) n u k = _
    rw [dot_plus, dot_skip, dot_cons, ih _ _ fun j => ?_]
    · cases q with
      | nil => exact congrArg (· + _) (Rat.zero_mul _).symm
      | cons a q => exact congrArg (· + _) ((dot_scale ..).trans (congrArg _ (h 0)))
    · rw [dot_move, Nat.add_right_comm, Int.add_assoc]
      exact h (j + 1)

/-- If `L u = 0` and `P G = Q L`, then `G u` solves `P`. -/
theorem image {L u a} (h : Solves L u a) (G P Q : Op)
    (check : same (compose P G) (compose Q L) = true) : Solves P (act G u) a := fun n hn => by
  rw [← act_compose, act, dot_same check, ← act, act_compose]
  exact dot_vanishes fun i _ => h _ (Nat.le_add_right_of_le hn)

/-- So `u` solves `G` as well, if `G u` starts with zeros. -/
theorem other_recurrence {L u a} (h : Solves L u a) (G P Q : Op) (N)
    (check : same (compose P G) (compose Q L) = true ∧ a ≤ N ∧ pos N (lead P) = true ∧
      each (fun n => act G u n = 0) N (order P) = true) : Solves G u N :=
  zero_tail (image h G P Q check.1) N check.2

theorem dot_add (L n u v k) :
    dot L n (fun i => u i + v i) k = dot L n u k + dot L n v k := by
  induction L generalizing k with
  | nil => exact (Rat.add_zero 0).symm
  | cons p L ih =>
    rw [dot_cons, dot_cons, dot_cons, ih, Rat.mul_add, interchange]

theorem dot_neg (L n u k) : dot L n (fun i => -u i) k = -dot L n u k := by
  induction L generalizing k with
  | nil => rfl
  | cons p L ih => rw [dot_cons, dot_cons, ih, Rat.mul_neg, Rat.neg_add]

theorem Solves.neg {L u a} (h : Solves L u a) : Solves L (fun n => -u n) a := fun n hn =>
  (dot_neg ..).trans (congrArg (-·) (h n hn))

theorem Solves.add {L u v a b} (h : Solves L u a) (k : Solves L v b) :
    Solves L (fun n => u n + v n) (max a b) := fun n hn => by
  rw [act, dot_add, ← act, ← act, h n (Nat.max_le.1 hn).1, k n (Nat.max_le.1 hn).2, Rat.add_zero]
