"""What every operation needs: the index, its limits, checked parameters, and hits."""
