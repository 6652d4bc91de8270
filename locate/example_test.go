package locate_test

import (
	"fmt"
	"log"
	"net/netip"
	"strings"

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

func ExampleReadPlaces() {
	const file = "# Our building\r\n\r\n192.0.2.0/24  Wean Hall\r\nnowhere\r\n"
	places, badLines, err := locate.ReadPlaces(strings.NewReader(file), "places")
	if err != nil {
		log.Fatal(err)
	}
	place, _ := places.Find(netip.MustParseAddr("192.0.2.7"), locate.LineUnknown)
	fmt.Println(place.Text, "from", place.Source)
	fmt.Println(badLines[0])
	// Output:
	// Wean Hall from places:3
	// places:4: "nowhere" is not an address or a network such as 192.0.2.0/24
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
