"""The paper's P_k, computed so that they share their work."""
