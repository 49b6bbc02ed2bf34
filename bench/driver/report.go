package main

import (
	"fmt"
	"math"
	"strings"
)

func printTimes(results []result) {
	fmt.Println("\n| Work | Delay | fpub | falcoctl | Ratio | Requests | Writes | kB sent | Peak MB |\n|---|---|---|---|---|---|---|---|---|")
	for _, r := range results {
		ours, theirs := r.fpub.seen, r.other.seen
		fmt.Printf("| %s | %d ms | %.2f s | %.2f s | **%.2f** | %d / %d | %d / %d | %d / %d | %d / %d |\n",
			r.name, r.delay.Milliseconds(), r.fpub.median(), r.other.median(), r.ratio(),
			ours.requests, theirs.requests, ours.writes, theirs.writes, ours.sent/1000, theirs.sent/1000, r.fpub.megabytes, r.other.megabytes)
	}
	for _, r := range results {
		if r.fpub.seen.layers > 0 {
			fmt.Printf("\nThe plugin's layers are %.3f times the size of falcoctl's.\n", float64(r.fpub.seen.layers)/float64(r.other.seen.layers))
			break
		}
	}
}

// drawChart scales each pair of bars to its slower one, since the rows differ a hundredfold.
func drawChart(results []result) string {
	const left, width, pitch = 10, 560, 62
	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="720" height="%d" font-family="sans-serif" font-size="13">`+"\n", pitch*len(results)+10)
	svg.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	for i, r := range results {
		top := pitch*i + 20
		title := r.name
		if r.delay > 0 {
			title += fmt.Sprintf(", %d ms a request", r.delay.Milliseconds())
		}
		fmt.Fprintf(&svg, `<text x="%d" y="%d" font-weight="bold">%s</text>`+"\n", left, top, title)
		for j, seconds := range []float64{r.fpub.median(), r.other.median()} {
			length := width * seconds / math.Max(r.fpub.median(), r.other.median())
			fmt.Fprintf(&svg, `<rect x="%d" y="%d" width="%.0f" height="15" fill="%s"/><text x="%.0f" y="%d">%s %.2f s</text>`+"\n",
				left, top+6+17*j, length, []string{"#00809a", "#b0b0b0"}[j], left+length+6, top+18+17*j, []string{"fpub", "falcoctl"}[j], seconds)
		}
	}
	return svg.String() + "</svg>\n"
}
