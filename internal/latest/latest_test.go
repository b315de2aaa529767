package latest

import (
	"slices"
	"testing"
)

func TestOnlyTheNewestStayAndEarlierSlicesHold(t *testing.T) {
	var list, earlier []int
	for i := range 10_000 {
		if list = Append(list, 3, i); i == 1 {
			earlier = list
		}
	}
	if !slices.Equal(list, []int{9997, 9998, 9999}) || cap(list) > 8 || !slices.Equal(earlier, []int{0, 1}) {
		t.Errorf("the list is %v with room for %d, and was %v", list, cap(list), earlier)
	}
}
