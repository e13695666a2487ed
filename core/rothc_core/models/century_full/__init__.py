"""The whole of monthly CENTURY 4.7 (Parton et al. 1987, 1993; Metherell et al. 1993), for one site.

Amounts are in g/m² and water in cm. It is written on plain numbers, which for one site are many times quicker
than arrays. `month.py` has the order of the processes.
"""
