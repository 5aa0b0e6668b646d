"""What is measured on lightcone eigenstates."""
