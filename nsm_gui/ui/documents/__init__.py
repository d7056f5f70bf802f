"""Opening, saving, recovering and exporting, without ever discarding work unasked."""
