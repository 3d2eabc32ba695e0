"""How an array holds its pictures: list the candidates, score them, take the best."""
