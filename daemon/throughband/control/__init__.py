"""What should run now, one deployment, the reconcile loop, and the actions of operators."""
