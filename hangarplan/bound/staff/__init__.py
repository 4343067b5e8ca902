"""What a shortage of staff must cost, in a hangar with room for all."""
