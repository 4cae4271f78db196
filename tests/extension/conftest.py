collect_ignore = ["survival.py"]  # importing it declares its study, which only other processes should have
