"""The formula of every check, with what each symbol means. The parts calculate; these only say how."""
