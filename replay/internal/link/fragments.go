package link

// A packet that is over the MTU is sent in NDNLPv2 fragments.
const (
	mtu = 1500
	// fragmentHeader is the sequence number, the index and the count.
	fragmentHeader  = 22
	fragmentPayload = mtu - fragmentHeader
)

func fragmentCount(size int32) int32 {
	if size <= mtu {
		return 1
	}
	return (size-1)/fragmentPayload + 1
}

// fragmentSize is the size of one of a packet's fragments, with its header.
func fragmentSize(size, index int32) int32 {
	if size <= mtu {
		return size
	}
	left := size - index*fragmentPayload
	return min(left+fragmentHeader, mtu)
}

// fragmentedSize is the size of all of a packet's fragments.
func fragmentedSize(size int32) int32 {
	if size <= mtu {
		return size
	}
	return size + fragmentCount(size)*fragmentHeader
}
