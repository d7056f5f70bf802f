"""How a provision is declared, and the models that follow from it."""
