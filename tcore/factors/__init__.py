"""The nonnegative factors P1 and P2, and the solver behind them."""
