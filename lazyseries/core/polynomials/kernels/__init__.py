"""The arithmetic of components: the interface, the choice, and each kernel."""
