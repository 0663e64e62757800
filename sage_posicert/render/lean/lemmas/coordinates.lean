/-! Quadratic forms in other coordinates. -/

/-- The form `Q` in new coordinates: its term number `j` becomes the linear form `W_j`. -/
def substitute (W : List Op) (Q : Form) : Nat → Form :=
  Q.rec (fun _ => []) fun r _ ih j => zip plus (outer (W.getD j []) (mix W r j)) (ih (j + 1))

theorem form_substitute (W Q n v j) :
    form (substitute W Q j) n v 0 = form Q n (fun i => dot (W.getD i []) n v 0) j := by
  induction Q generalizing j with
  | nil => rfl
  | cons r Q ih =>
    show form (zip plus _ (substitute W Q (j + 1))) n v 0 = _
    rw [form_plus, form_outer, ih, dot_mix, form_cons]

/-- The form has no more than so many variables. -/
def fits (Q : Form) : Nat → Bool :=
  Q.rec (fun _ => true) fun r _ ih m => 0 < m ∧ r.length ≤ m ∧ ih (m - 1)

theorem form_multiple {Q m} (h : fits Q m = true) {c : Rat} {w u : Nat → Rat} {j k}
    (e : ∀ i, i < m → w (j + i) = c * u (k + i)) (n) :
    form Q n w j = c * (c * form Q n u k) := by
  induction Q generalizing m j k with
  | nil => exact ((congrArg (c * ·) (Rat.mul_zero c)).trans (Rat.mul_zero c)).symm
  | cons r Q ih =>
    have ⟨hm, hr, rest⟩ := of_decide_eq_true h
    have row : dot r n (fun i => c * u i) k = c * dot r n u k := by
      clear h hr e
      induction r generalizing k with
      | nil => exact (Rat.mul_zero c).symm
      | cons p r ih =>
        rw [dot_cons, dot_cons, ih, Rat.mul_add, ← Rat.mul_assoc, ← Rat.mul_assoc,
          Rat.mul_comm c (ev p n)]
    rw [form_cons, form_cons, show w j = c * u k from e 0 hm,
      dot_congr (v := fun i => c * u i) fun i hi => e i (Nat.lt_of_lt_of_le hi hr), row,
      ih rest (j := j + 1) (k := k + 1) fun i hi => by
        rw [Nat.add_right_comm, Nat.add_right_comm k]; exact e (i + 1) (Nat.add_lt_of_lt_sub hi),
      Rat.mul_add, Rat.mul_add, Rat.mul_assoc, ← Rat.mul_assoc (u k), Rat.mul_comm (u k) c,
      Rat.mul_assoc]

/-- `W V = c` for some `V`, and some `c` that is positive from `N` on. -/
def Invertible (W : List Op) (N : Nat) : Prop :=
  ∃ V c, pos N c = true ∧
    ∀ i, i < W.length → ∀ n u k, dot (mix V (W.getD i []) 0) n u k = ev c n * u (k + i)

/-- A form is non-negative if it is so in the coordinates `W`. -/
theorem by_coordinates {W Q N} (inverse : Invertible W N) (h : Nonneg (substitute W Q 0) N)
    (check : fits Q W.length = true) : Nonneg Q N := by
  have ⟨V, c, positive, e⟩ := inverse
  intro n hn u k
  have := h n hn (fun i => dot (V.getD i []) n u k) 0
  rw [form_substitute, form_multiple check (c := ev c n) (u := u) (k := k) fun i hi => by
    rw [Nat.zero_add, ← dot_mix, e i hi]] at this
  have c := ev_pos positive hn
  exact (Sign.cancel c (Sign.cancel (s := false) c ⟨this, nofun⟩)).1
