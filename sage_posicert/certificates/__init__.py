"""The trusted code: proofs as exact data, and their verification."""
