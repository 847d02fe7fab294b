"""From YAML files and overrides to a checked plan. Hydra and OmegaConf stop here."""
