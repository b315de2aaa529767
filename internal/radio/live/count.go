package live

// Count returns how many dongles are plugged in, or 0 with no driver. It opens none, so it may be polled.
func Count() int {
	d, err := loadDriver()
	if err != nil {
		return 0
	}
	return int(d.deviceCount())
}
