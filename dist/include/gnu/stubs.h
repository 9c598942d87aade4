/* Stands in for glibc's, which would ask for the 32-bit headers under ILP32. */
