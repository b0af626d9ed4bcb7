package metrics_test

import (
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/cli/internal/metrics"
	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/settings"
	"github.com/ndnroam/ndnroam/replay"
)

func TestEveryGoalOfAScenarioHasItsMetric(t *testing.T) {
	var choices []string
	for _, setting := range settings.Describe[replay.Scenario]() {
		if setting.Key == "goal" {
			choices = setting.Choices
		}
	}
	fixture.Equal(t, "goals", strings.Join(metrics.GoalNames(), " "), strings.Join(choices, " "))
}
