"""Questions about programs and rules that are answered by trying them."""
