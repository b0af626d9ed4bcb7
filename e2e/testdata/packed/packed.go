// Package packed shows the check of plain code what to find. Each such line ends in what is wrong with it.
package packed

import "os"

type pair struct{ a, b int }

type flag bool

func packed(busy int, file *os.File) (err error) {
	if busy++; busy > 1 { // a change of state in a head
		return nil
	}
	switch busy = 2; busy { // a change of state in a head
	case 2:
	}
	if file, err = os.Open(""); err != nil { // a change of state in a head
		return err
	}
	for file.Close(); busy < 3; busy++ { // a change of state in a head
	}
	for busy = range 3 { // a change of state in a head
	}
	_ = map[flag]int{true: 1}           // a map in place of an if
	_ = map[bool]int{true: 1}[busy > 0] // a map in place of an if
	_ = pair{1, 2}                      // a literal without field names
	_ = []*pair{{1, 2}}                 // a literal without field names
	return nil
}

func plain(file *os.File) (err error) {
	if err = file.Close(); err != nil {
		return err
	}
	if _, err = file.Stat(); err != nil {
		return err
	}
	if name := file.Name(); name == "" {
		return nil
	}
	for i := 0; i < 3; i++ {
	}
	for range 3 {
	}
	_ = []pair{{a: 1, b: 2}, {}}
	return nil
}
