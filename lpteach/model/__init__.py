"""Numbers, problems, standard form, tableaus, certificates and diagnostics."""
