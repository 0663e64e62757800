/-! From the notation of the theorem to lists of integers, and back. -/

/-- `x` is the polynomial `p` at `n`. -/
def Is (n : Int) (x : Rat) (p : Poly) : Prop := x = ev p n

theorem Is.num {n} (k : Nat) : Is n (OfNat.ofNat k) [.ofNat k] :=
  congrArg Int.cast (ev_const k n).symm

theorem Is.int (n : Int) : Is n n [0, 1] := by
  rw [Is, ev_cons, ev_const, Int.mul_one, Int.zero_add]

theorem Is.nat (n : Nat) : Is n n [0, 1] := Is.int n

theorem Is.add {n x y p q} (a : Is n x p) (b : Is n y q) : Is n (x + y) (add p q) := by
  rw [Is, ev_add, Rat.intCast_add, ← a, ← b]

theorem Is.neg {n x p} (a : Is n x p) : Is n (-x) (times (-1) p) := by
  rw [Is, ev_times, Int.neg_one_mul, Rat.intCast_neg, ← a]

theorem Is.sub {n x y p q} (a : Is n x p) (b : Is n y q) :
    Is n (x - y) (Posicert.add p (times (-1) q)) := Rat.sub_eq_add_neg x y ▸ Is.add a (Is.neg b)

theorem Is.mul {n x y p q} (a : Is n x p) (b : Is n y q) : Is n (x * y) (mul p q) := by
  rw [Is, ev_mul, Rat.intCast_mul, ← a, ← b]

def power (p : Poly) (k : Nat) : Poly := k.rec [1] fun _ ih => mul ih p

theorem Is.pow {n x p} (a : Is n x p) (k : Nat) : Is n (x ^ k) (power p k) :=
  k.rec ((Rat.pow_zero x).trans (Is.num 1)) fun k ih => Rat.pow_succ x k ▸ Is.mul ih a

/-- `x` is `r(n)` plus the form `L` in the terms `v`. -/
def Affine (n : Int) (v : Nat → Rat) (x : Rat) (L : Op) (r : Poly) : Prop :=
  x = dot L n v 0 + ev r n

theorem Affine.free {n v x p} (a : Is n x p) : Affine n v x [] p := a.trans (Rat.zero_add _).symm

def single (p : Poly) (i : Nat) : Op := i.rec [p] fun _ L => [] :: L

theorem dot_single (p i n u k) : dot (single p i) n u k = ev p n * u (k + i) := by
  induction i generalizing k with
  | zero => exact (dot_cons ..).trans (Rat.add_zero _)
  | succ i ih => exact (ih (k + 1)).trans (by rw [Nat.add_right_comm]; rfl)

theorem Affine.mul {n x p} (v i) (a : Is n x p) : Affine n v (x * v i) (single p i) [] := by
  rw [Affine, dot_single, Nat.zero_add, ← a]
  exact (Rat.add_zero _).symm

theorem Affine.term {n} (v i) : Affine n v (v i) (single [1] i) [] :=
  (Rat.one_mul _).symm.trans (Affine.mul v i (Is.num 1))

theorem Affine.add {n v x y L M p q} (a : Affine n v x L p) (b : Affine n v y M q) :
    Affine n v (x + y) (plus L M) (add p q) := by
  rw [Affine, dot_plus, ev_add, Rat.intCast_add, interchange, ← a, ← b]

theorem Affine.sub {n v x y L M p q} (a : Affine n v x L p) (b : Affine n v y M q) :
    Affine n v (x - y) (minus L M) (Posicert.add p (times (-1) q)) := by
  rw [Affine, dot_minus, ev_add, ev_times, Int.neg_one_mul, Rat.intCast_add, Rat.intCast_neg,
    Rat.sub_eq_add_neg (dot ..), interchange, ← Rat.neg_add, ← a, ← b, Rat.sub_eq_add_neg]

/-- An equation at `n = k + s` is the recurrence of `w` at `k`, if the terms `v` are those of `w`. -/
theorem equation {n v x y A B p q} (a : Affine n v x A p) (b : Affine n v y B q) (s L rhs)
    (check : same L (move s (minus A B)) = true ∧
      isZero (add rhs (shift s (add p (times (-1) q)))) = true)
    (h : x = y) (k : Nat) (w) (index : k + s = n) (terms : ∀ i, w (k + i) = v i) :
    act L w k = ev rhs k := by
  have zero := ev_isZero check.2 k
  have gap := Affine.sub a b
  rw [ev_add, ev_shift, index] at zero
  rw [Affine, h, Rat.sub_self, ← Rat.intCast_zero, ← zero, Rat.intCast_add] at gap
  rw [act, dot_same check.1, dot_move, index, Rat.add_right_cancel _ gap]
  exact dot_congr fun i _ => (terms i).trans (congrArg v (Nat.zero_add i).symm)

/-- The terms `u n`, `u (n + 1)`, ... -/
def ahead (u : Int → Rat) (n : Int) (i : Nat) : Rat := i.rec (u n) fun i _ => u (n + i.succ)

theorem ahead_eq (u) (k : Nat) (s : Int) (i) : u ((k + i : Nat) + s) = ahead u (k + s) i := by
  cases i with
  | zero => rfl
  | succ i => exact congrArg u (Int.add_right_comm k (i + 1 : Nat) s)

theorem every_nat {C : Nat → Prop} (a s : Nat) (h : ∀ k, a ≤ k → C (k + s)) (n) (hn : a + s ≤ n) :
    C n :=
  Nat.sub_add_cancel (Nat.le_of_add_left_le hn) ▸ h (n - s) (Nat.le_sub_of_add_le hn)

theorem every_int {C : Int → Prop} (a : Nat) (s : Int) (h : ∀ k, a ≤ k → C (k + s)) (n)
    (hn : a + s ≤ n) : C n :=
  (by omega : (n - s).toNat + s = n) ▸ h (n - s).toNat (by omega)
