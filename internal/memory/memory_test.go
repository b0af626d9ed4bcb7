package memory

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func TestBytesReadAsAPersonWritesThem(t *testing.T) {
	for bytes, want := range map[Bytes]string{
		0: "0 B", 999: "999 B", 1500: "1.5 kB", 9.96e6: "10 MB", 999.6e6: "1.0 GB", 4.096e9: "4.1 GB", 2e18: "2000 PB",
	} {
		fixture.Equal(t, fmt.Sprint(float64(bytes)), bytes.String(), want)
	}
}

func TestGOMEMLIMITIsReadAsGoReadsIt(t *testing.T) {
	for value, want := range map[string]Bytes{"7": 7, "7B": 7, "3KiB": 3 << 10, "512MiB": 512 << 20, "2TiB": 2 << 40} {
		fixture.Equal(t, value, limitOfGo(value)[0].total, want)
	}
	fixture.Equal(t, "limits of off", len(limitOfGo("off")), 0)
	fixture.Equal(t, "limits of nothing", len(limitOfGo("")), 0)
}

func TestCheckNamesTheEstimateAndTheLeastLimit(t *testing.T) {
	t.Setenv("GOMEMLIMIT", "100000000")
	fixture.Check(t, Check(79e6))
	fixture.Fails(t, Check(81e6), "81 MB", "80 MB", "100 MB", "GOMEMLIMIT")

	t.Setenv("GOMEMLIMIT", "1000000TiB")
	if runtime.GOOS == "linux" && Check(1e17) == nil {
		t.Error("GOMEMLIMIT has lifted the machine's own limit")
	}
}

// allocate makes 150 blocks of 1 MB, and holds the latest so many.
func allocate(ctx context.Context, held int) error {
	blocks := make([][]byte, held)
	for i := range 150 {
		blocks[i%held] = make([]byte, 1e6)
		time.Sleep(100 * time.Microsecond)
	}
	select {
	case <-ctx.Done():
	case <-time.After(time.Duration(held) * 20 * time.Millisecond):
	}
	runtime.KeepAlive(blocks)
	return ctx.Err()
}

func TestGuardStopsDataButNotGarbage(t *testing.T) {
	t.Setenv("GOMEMLIMIT", "100000000")
	fixture.Check(t, Guard(t.Context(), func(ctx context.Context) error { return allocate(ctx, 5) }))

	err := Guard(t.Context(), func(ctx context.Context) error { return allocate(ctx, 150) })
	fixture.Equal(t, "whether it is exhaustion", errors.Is(err, ErrExhausted), true)
	fixture.Fails(t, err, "100 MB", "GOMEMLIMIT")
}

func TestClaimsCannotShareTheSameRoom(t *testing.T) {
	t.Setenv("GOMEMLIMIT", "100000000")
	release := fixture.Must(Claim(50e6))(t)
	_, err := Claim(50e6)
	fixture.Equal(t, "whether a second 50 MB of 80 is exhaustion", errors.Is(err, ErrExhausted), true)
	release()
	fixture.Must(Claim(50e6))(t)()
}

// tries returns the numbers of workers with which some work is tried, out of 16.
func tries(t *testing.T, work func(ctx context.Context, workers int) error) (string, error) {
	var tried []int
	err := ShareOut(t.Context(), 16, func(ctx context.Context, workers int) error {
		tried = append(tried, workers)
		return work(ctx, workers)
	})
	return fmt.Sprint(tried), err
}

func TestShareOutFindsTheWorkersThatFit(t *testing.T) {
	t.Setenv("GOMEMLIMIT", "100000000")

	// Of 80 MB, 20 are shared, which leaves room for five of 11. The check is made within one worker, as in a sweep.
	tried, err := tries(t, func(ctx context.Context, _ int) error {
		return ShareOut(ctx, 1, func(ctx context.Context, _ int) error { return CheckWorkers(ctx, 20e6, 11e6) })
	})
	fixture.Check(t, err)
	fixture.Equal(t, "tries by the estimate", tried, "[16 5]")

	tried, err = tries(t, func(ctx context.Context, _ int) error { return CheckWorkers(ctx, 20e6, 1e12) })
	fixture.Check(t, err)
	fixture.Equal(t, "tries when even one may be too many", tried, "[16 1]")

	tried, err = tries(t, func(context.Context, int) error { return ErrExhausted })
	fixture.Fails(t, err, "ran out")
	fixture.Equal(t, "tries when none fits", tried, "[16 8 4 2 1]")

	tried, _ = tries(t, func(context.Context, int) error { return errors.New("other") })
	fixture.Equal(t, "tries after another error", tried, "[16]")
}
