// Package e2e tests the built command with other software: NDNts, Chromium,
// Slurm and the go command. .ci/run installs them.
package e2e
