"""How long our algorithms and the harness take. See docs/performance.md."""
