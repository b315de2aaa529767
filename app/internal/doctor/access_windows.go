package doctor

// access has nothing to refuse: Windows lets every user open a COM port.
func access(string) (group string, err error) { return "", nil }
