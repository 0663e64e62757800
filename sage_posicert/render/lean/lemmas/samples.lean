/-! Identities of large forms, by computing with one value and a bound for each polynomial. -/

abbrev Sample := Int × Nat

/-- The value of `p` at `X`, and a bound on its size. -/
def Has (X : Nat) (p : Poly) (s : Sample) : Prop := ev p X = s.1 ∧ size p 1 ≤ s.2

def sample (X : Nat) (p : Poly) : Sample := (ev p X, size p 1)

def sadd (a b : Sample) : Sample := (iadd a.1 b.1, a.2.add b.2)

def smul (a b : Sample) : Sample := (imul a.1 b.1, a.2.mul b.2)

theorem Has.self (X p) : Has X p (sample X p) := ⟨rfl, Nat.le_refl _⟩

theorem Has.add {X p q a b} (h : Has X p a) (k : Has X q b) : Has X (add p q) (sadd a b) :=
  ⟨by rw [ev_add, h.1, k.1]; exact (iadd_eq ..).symm,
    Nat.le_trans (size_add p q) (Nat.add_le_add h.2 k.2)⟩

theorem Has.mul {X p q a b} (h : Has X p a) (k : Has X q b) : Has X (mul p q) (smul a b) := by
  refine ⟨by rw [ev_mul, h.1, k.1]; exact (imul_eq ..).symm,
    Nat.le_trans ?_ (Nat.mul_le_mul h.2 k.2)⟩
  clear h k
  cases q with
  | nil => exact Nat.zero_le _
  | cons y q =>
    induction p with
    | nil => exact Nat.zero_le _
    | cons x p ih =>
      show size (imul x y :: Posicert.add (times x q) (Posicert.mul p (y :: q))) 1 ≤ _
      have := size_add (times x q) (Posicert.mul p (y :: q))
      rw [size_times] at this
      rw [size_cons x, Nat.one_mul, Nat.add_mul]
      rw [size_cons (imul x y), imul_eq, Int.natAbs_mul]
      conv => rhs; lhs; rw [size_cons, Nat.one_mul, Nat.mul_add]
      omega

theorem Has.shift (X k p) : Has X (shift k p) (ev p (X + k), size p (k.natAbs + 1)) := by
  refine ⟨ev_shift .., ?_⟩
  induction p with
  | nil => exact Nat.le_refl _
  | cons a p ih =>
    refine Nat.le_trans (size_add (times k (Posicert.shift k p)) (a :: Posicert.shift k p)) ?_
    show _ ≤ size (a :: p) _
    have ih : size (Posicert.shift k p) 1 ≤ size p (k.natAbs + 1) := ih
    have := Nat.mul_le_mul_left k.natAbs ih
    rw [size_times, size_cons, size_cons, Nat.succ_mul k.natAbs]
    omega

/-- The entries of two lists correspond. -/
inductive Each {α β : Type} (R : α → β → Prop) : List α → List β → Prop
  | nil : Each R [] []
  | cons {a b l m} : R a b → Each R l m → Each R (a :: l) (b :: m)

theorem Each.zip {α β : Type} {R : α → β → Prop} {f g l m l' m'}
    (h : ∀ {a b x y}, R a x → R b y → R (f a b) (g x y)) (s : Each R l m) (t : Each R l' m') :
    Each R (zip f l l') (zip g m m') := by
  induction s generalizing l' m' with
  | nil => exact t
  | cons a s ih =>
    cases t with
    | nil => exact .cons a s
    | cons b t => exact .cons (h a b) (ih t)

theorem Each.map {α β : Type} {R : α → β → Prop} {f g l m} (h : ∀ {a x}, R a x → R (f a) (g x))
    (s : Each R l m) : Each R (map f l) (map g m) :=
  s.rec .nil fun a _ ih => .cons (h a) ih

theorem Each.both {α β : Type} {R : α → β → Prop} {f : α → α} {g} (h : ∀ a, R (f a) (g a)) (l) :
    Each R (Posicert.map f l) (Posicert.map g l) := l.rec .nil fun a _ ih => .cons (h a) ih

theorem Each.self {α β : Type} {R : α → β → Prop} {g} (h : ∀ a, R a (g a)) (l) :
    Each R l (Posicert.map g l) := l.rec .nil fun a _ ih => .cons (h a) ih

theorem Each.row {R : Poly → Sample → Prop} {W T} (s : Each (Each R) W T) (j) :
    Each R (W.getD j []) (T.getD j []) := by
  induction s generalizing j with
  | nil => exact .nil
  | cons a _ ih => exact j.rec a fun j _ => ih j

abbrev Table := List (List Sample)

def table (X : Nat) : Form → Table := map (map (sample X))

theorem has_table (X Q) : Each (Each (Has X)) Q (table X Q) := Each.self (Each.self (Has.self X)) Q

theorem has_scale {X c a L M} (h : Has X c a) (k : Each (Has X) L M) :
    Each (Has X) (scale c L) (map (smul a) M) := Each.map (Has.mul h) k

theorem has_plus {X L M A B} (h : Each (Has X) L A) (k : Each (Has X) M B) :
    Each (Has X) (plus L M) (zip sadd A B) := Each.zip Has.add h k

def souter (L : List Sample) : List Sample → Table :=
  L.rec (fun _ => []) fun a L ih M => M.rec [] fun b M _ =>
    (smul a b :: zip sadd (map (smul a) M) (map (smul b) L)) :: ih M

theorem has_outer {X L M A B} (h : Each (Has X) L A) (k : Each (Has X) M B) :
    Each (Each (Has X)) (outer L M) (souter A B) := by
  induction h generalizing M B with
  | nil => exact .nil
  | cons a h ih =>
    cases k with
    | nil => exact .nil
    | cons b k => exact .cons (.cons (Has.mul a b) (has_plus (has_scale a k) (has_scale b h))) (ih k)

def smix (T : Table) (M : List Sample) : Nat → List Sample :=
  M.rec (fun _ => []) fun p _ ih j => zip sadd (map (smul p) (T.getD j [])) (ih (j + 1))

theorem has_mix {X W T M A} (h : Each (Each (Has X)) W T) (k : Each (Has X) M A) (j) :
    Each (Has X) (mix W M j) (smix T A j) := by
  induction k generalizing j with
  | nil => exact .nil
  | cons a _ ih => exact has_plus (has_scale a (Each.row h j)) (ih (j + 1))

def ssubstitute (W Q : Table) : Nat → Table :=
  Q.rec (fun _ => []) fun r _ ih j => zip (zip sadd) (souter (W.getD j []) (smix W r j)) (ih (j + 1))

theorem has_substitute {X W Q T j} (h : Each (Each (Has X)) Q T) :
    Each (Each (Has X)) (substitute W Q j) (ssubstitute (table X W) T j) := by
  induction h generalizing j with
  | nil => exact .nil
  | cons r _ ih =>
    exact Each.zip has_plus (has_outer (Each.row (has_table X W) j) (has_mix (has_table X W) r j)) ih

def sexcess (X : Nat) (L : Op) (Q F : Form) (witness : Op) : Table :=
  zip (zip sadd) (zip (zip sadd) (map (map (smul (sample X (witness.getD 0 [])))) (table X F))
    (map (map (smul (sample X (times (-1) (witness.getD 1 []))))) (table X Q)))
    (souter (map (sample X) (witness.drop 2)) (map (sample X) L))

theorem has_excess {X L Q F witness} :
    Each (Each (Has X)) (excess L Q F witness) (sexcess X L Q F witness) :=
  Each.zip has_plus (Each.zip has_plus (Each.map (has_scale (Has.self ..)) (has_table X F))
    (Each.map (has_scale (Has.self ..)) (has_table X Q)))
    (has_outer (Each.self (Has.self X) _) (Each.self (Has.self X) L))

def nothing (X : Nat) : List Sample → Bool := all fun s => s.1 = 0 ∧ s.2 < X

theorem dot_nothing {X L A} (h : Each (Has X) L A) (check : nothing X A = true) (n u k) :
    dot L n u k = 0 := by
  induction h generalizing k with
  | nil => rfl
  | cons a _ ih =>
    have ⟨root, small⟩ := of_decide_eq_true (all_cons check).1
    rw [dot_cons, ih (all_cons check).2, ev_root (Nat.lt_of_le_of_lt a.2 small) (a.1.trans root),
      Rat.add_zero]
    exact Rat.zero_mul _

/-- `E` is non-negative if it is `R(n - N)`, and the coefficients of `R` are semidefinite. -/
theorem by_sample {E T} {N : Nat} (bits) (h : Each (Each (Has (Nat.pow 2 bits))) E T) (R : Form) (count)
    (same : all (nothing (Nat.pow 2 bits)) (zip (zip sadd) T (map (map (smul (sample (Nat.pow 2 bits) [-1])))
      (map (map fun p => (ev p (Nat.pow 2 bits + -N), size p ((-N : Int).natAbs + 1))) R))) = true)
    (check : termwise count R = true) : Nonneg E N := fun n hn u k => by
  have zero {D T} (h : Each (Each (Has (Nat.pow 2 bits))) D T) (e : all (nothing (Nat.pow 2 bits)) T = true) (k) :
      form D n u k = 0 := by
    induction h generalizing k with
    | nil => rfl
    | cons r _ ih =>
      rw [form_cons, ih (all_cons e).2, dot_nothing r (all_cons e).1, Rat.mul_zero, Rat.add_zero]
  have := zero (Each.zip has_plus h (Each.map (has_scale (Has.self _ [-1]))
    (Each.both (f := move (-N)) (Each.both (Has.shift _ (-N))) R))) same k
  rw [form_plus, form_scale, form_move, ev_const, ← Int.sub_eq_add_neg, ← Int.ofNat_sub hn,
    Rat.intCast_neg, Rat.neg_mul, Rat.intCast_one, Rat.one_mul] at this
  rw [Rat.add_right_cancel _ (this.trans (Rat.add_neg_cancel _).symm)]
  exact termwise_spec check (n - N) u k

theorem invertible {W N} (bits) (V : List Op) (c)
    (check : pos N c = true ∧ each (fun i => nothing (Nat.pow 2 bits) <| zip sadd
      (smix (table (Nat.pow 2 bits) V) (map (sample (Nat.pow 2 bits)) (W.getD i [])) 0)
      (map (sample (Nat.pow 2 bits)) (single (times (-1) c) i))) 0 W.length = true) :
    Invertible W N := ⟨V, c, check.1, fun i hi n u k => by
  have := dot_nothing (has_plus (has_mix (has_table _ V) (Each.self (Has.self _) (W.getD i [])) 0)
    (Each.self (Has.self _) _)) (each_spec check.2 i (Nat.zero_le i) ((Nat.zero_add _).symm ▸ hi)) n u k
  rw [dot_plus, dot_single, ev_times, Int.neg_one_mul, Rat.intCast_neg, Rat.neg_mul] at this
  exact Rat.add_right_cancel _ (this.trans (Rat.add_neg_cancel _).symm)⟩
