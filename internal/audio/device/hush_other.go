//go:build !linux

package device

func hushDrivers() {}
