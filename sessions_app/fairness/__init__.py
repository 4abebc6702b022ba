"""The parity report: whether some groups of customers pass less often than others."""
