"""The population: its size, deaths, marriages, work and disability, by year, sex and age."""
