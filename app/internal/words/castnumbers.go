package words

import "pdtdesk/internal/stack/pdt/service"

// Numbers returns the name that is shown for each member's number.
func (c *Cast) Numbers() map[string]string {
	names := map[string]string{}
	for at, name := range c.byAddress {
		names[service.Profile.Label(at.Address, at.group)] = c.Of(name)
	}
	return names
}
