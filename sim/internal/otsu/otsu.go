// Package otsu splits a grey picture into dark and light.
package otsu

// Threshold returns the first light level by Otsu's method, which makes the
// variance between the two classes largest. A picture of one grey has none.
func Threshold(greys []uint8) (level int, ok bool) {
	var histogram [256]float64
	for _, grey := range greys {
		histogram[grey]++
	}
	var total float64
	for grey, count := range histogram {
		total += count * float64(grey)
	}
	var best, dark, darkTotal float64
	for grey, count := range histogram {
		dark += count
		darkTotal += count * float64(grey)
		light := float64(len(greys)) - dark
		if dark == 0 || light == 0 {
			continue
		}
		gap := (total-darkTotal)/light - darkTotal/dark
		if variance := dark * light * gap * gap; variance > best {
			best, level = variance, grey+1
		}
	}
	return level, best > 0
}
