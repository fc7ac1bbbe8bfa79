"""From the words on a cover to the levels and standard description of the RVBI library network."""
