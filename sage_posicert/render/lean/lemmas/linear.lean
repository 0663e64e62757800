/-! Inductions on linear inequalities. -/

/-- From `N` on no weight is negative; if `strict`, one of them is positive. -/
def weights (strict : Bool) (N : Nat) (M : Op) : Bool :=
  all (nonneg N) M && (!strict || M.any (pos N))

theorem dot_sign {s N M} (h : weights s N M = true) {n : Nat} (hn : N ≤ n) {u k}
    (hu : ∀ i, i < M.length → Sign s (u (k + i))) : Sign s (dot M n u k) := by
  have ⟨h, one⟩ := Bool.and_eq_true_iff.1 h
  suffices 0 ≤ dot M n u k ∧ (s = true → M.any (pos N) = true → 0 < dot M n u k) from
    ⟨this.1, fun e => this.2 e (by rw [e] at one; exact one)⟩
  clear one ‹weights s N M = true›
  induction M generalizing k with
  | nil => exact ⟨Rat.le_refl, nofun⟩
  | cons p M ih =>
    have head : Sign s (u k) := hu 0 (Nat.succ_pos _)
    have first := Rat.mul_nonneg (ev_nonneg (all_cons h).1 hn) head.1
    have rest := ih (k := k + 1)
      (fun i hi => Nat.add_right_comm k i 1 ▸ hu (i + 1) (Nat.succ_lt_succ hi)) (all_cons h).2
    rw [dot_cons]
    refine ⟨Rat.add_nonneg first rest.1, fun e one => ?_⟩
    cases Bool.or_eq_true_iff.1 one with
    | inl h => exact pos_add (Rat.mul_pos (ev_pos h hn) (head.2 e)) rest.1
    | inr h => rw [Rat.add_comm]; exact pos_add (rest.2 e h) first

/-- Each term is a combination of earlier ones, with non-negative weights. -/
theorem same_signs {L u a} (h : Solves L u a) (s N)
    (check : a ≤ N ∧ pos N (lead L) = true ∧ weights s N (scale [-1] (lower L)) = true ∧
      each (fun n => Sign s (u n)) N (order L) = true) : From (Sign s) u N :=
  induct_window (fun n a b => of_decide_eq_true (each_spec check.2.2.2 n a b)) fun n hn ih => by
    have length (M : Op) : (scale [-1] M).length = M.length :=
      M.rec rfl fun _ _ => congrArg Nat.succ
    have sign := dot_sign check.2.2.1 hn (u := u) (k := n) fun i hi => ih i (Nat.lt_of_lt_of_eq hi (length _))
    have step := h n (Nat.le_trans check.1 hn)
    rw [act, dot_split, ← Rat.add_neg_cancel (dot (lower L) n u n)] at step
    rw [dot_scale, ev_const, Rat.intCast_neg, Rat.neg_mul, Rat.intCast_one, Rat.one_mul,
      ← Rat.add_left_cancel _ step] at sign
    exact Sign.cancel (ev_pos check.2.1 hn) sign

/-- `M₀ T_j + M₁ T_(j+1) + ...` -/
def mix (T : List Op) (M : Op) : Nat → Op :=
  M.rec (fun _ => []) fun p _ ih j => plus (scale p (T.getD j [])) (ih (j + 1))

theorem dot_mix (T M n u k j) :
    dot (mix T M j) n u k = dot M n (fun i => dot (T.getD i []) n u k) j := by
  induction M generalizing j with
  | nil => rfl
  | cons p M ih => rw [dot_cons, ← ih, ← dot_scale, ← dot_plus]; rfl

/-- The witness `c :: q :: M` says that `c F = q L + M₀ T₀ + M₁ T₁ + ...`. -/
def follows (s : Bool) (N : Nat) (L : Op) (T : List Op) (F witness : Op) : Bool :=
  let c := witness.getD 0 []
  let M := witness.drop 2
  pos N c ∧ weights s N M ∧ M.length ≤ T.length ∧
    same (scale c F) (plus (scale (witness.getD 1 []) L) (mix T M 0))

theorem follows_spec {s N L T F witness} (h : follows s N L T F witness = true) {u n} (hn : N ≤ n)
    (step : act L u n = 0) (inside : ∀ i, i < T.length → Sign s (act (T.getD i []) u n)) :
    Sign s (act F u n) := by
  have ⟨c, M, length, identity⟩ := of_decide_eq_true h
  apply Sign.cancel (ev_pos c hn)
  rw [act, ← dot_scale, dot_same identity, dot_plus, dot_scale, ← act, step, Rat.mul_zero,
    Rat.zero_add, dot_mix]
  exact dot_sign M hn fun i hi => (Nat.zero_add i).symm ▸ inside i (Nat.lt_of_lt_of_le hi length)

/-- The forms `T` keep their sign by the `steps`, and give it to `u` by `last`. -/
theorem linear_cone {L u a} (h : Solves L u a) (s N) (T steps : List Op) (last : Op)
    (check : a ≤ N ∧ follows s N L T [[1]] last = true ∧
      each (fun i => Sign s (act (T.getD i []) u N) ∧
        follows s N L T ([] :: move 1 (T.getD i [])) (steps.getD i [])) 0 T.length = true) :
    From (Sign s) u N := fun n hn => by
  have face (i) (hi : i < T.length) :=
    of_decide_eq_true (each_spec check.2.2 i (Nat.zero_le i) ((Nat.zero_add _).symm ▸ hi))
  have step (n) (hn : N ≤ n) := h n (Nat.le_trans check.1 hn)
  have := follows_spec check.2.1 hn (step n hn) <|
    induct (P := fun n => ∀ i, i < T.length → Sign s (act (T.getD i []) u n))
      (fun i hi => (face i hi).1) (fun n hn ih i hi => by
        have := follows_spec (face i hi).2 hn (step n hn) ih
        rwa [act, dot_skip, dot_move] at this) n hn
  rwa [act, dot_cons, dot_nil, ev_const, Rat.add_zero, Rat.intCast_one, Rat.one_mul] at this

/-- If `a(n) u(n+1) + b(n) u(n) ≥ 0` with `a > 0 > b`, a positive term is followed by others. -/
theorem difference {u M} (a b) (h : From (Sign false) (act [b, a] u) M) (s N)
    (check : M ≤ N ∧ pos N a = true ∧ pos N (times (-1) b) = true ∧ 0 < u N) :
    From (Sign s) u N := fun n hn =>
  Sign.of_pos <| induct (P := fun n => 0 < u n) check.2.2.2 (fun n hn ih => by
    have step := (h n (Nat.le_trans check.1 hn)).1
    have kept := Rat.mul_pos (ev_pos check.2.2.1 hn) ih
    rw [act, dot_cons, dot_cons, dot_nil] at step
    rw [ev_times, Int.neg_one_mul, Rat.intCast_neg, Rat.neg_mul] at kept
    have := pos_add kept step
    rw [← Rat.add_assoc, Rat.neg_add_cancel, Rat.zero_add, Rat.add_zero] at this
    exact (Rat.mul_pos_iff_of_pos_left (ev_pos check.2.1 hn)).1 this) n hn
