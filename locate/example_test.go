package locate_test

import (
	"fmt"
	"log"
	"net/netip"

	"gotelnet/locate"
)

// A server turns the TTYLOC number that a caller has sent into words.
func ExamplePlaces() {
	var places locate.Places
	for _, entry := range []string{"192.0.2.0/24 Wean Hall", "192.0.2.7 line 3 Wean 3204, x7669"} {
		if err := places.Add(entry, "example"); err != nil {
			log.Fatal(err)
		}
	}
	for _, device := range []string{"/dev/pts/3", "/dev/pts/4"} {
		place, _ := places.Find(netip.MustParseAddr("192.0.2.7"), locate.LineOf(device))
		fmt.Println(place.Text)
	}
	// Output:
	// Wean 3204, x7669
	// Wean Hall
}

func ExampleText() {
	fmt.Println(locate.Text("Hauptstraße 5"))
	// Output: Hauptstrasse 5 <nil>
}

// A display of this machine gets the address by which the server knows the machine.
func ExampleDisplay_From() {
	display, err := locate.ParseDisplay(":0.0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(display.From(netip.MustParseAddr("192.0.2.7")))
	// Output: 192.0.2.7:0.0
}
