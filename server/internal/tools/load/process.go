package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

// process is a server on a free port of loopback.
type process struct {
	cmd *exec.Cmd
	url string
}

func startServer(binary string) (*process, error) {
	cmd := exec.Command(binary, "serve", "--addr", "127.0.0.1:0", "--metrics", "--log-level", "warn")
	cmd.Stderr = os.Stderr
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	p := &process{cmd, regexp.MustCompile(`http://\S+`).FindString(line)}
	if p.url == "" {
		p.stop()
		return nil, fmt.Errorf("the server printed %q instead of its address", line)
	}
	return p, nil
}

func (p *process) stop() {
	_ = p.cmd.Process.Kill()
	_ = p.cmd.Wait()
}

// usage is the server's resource use, from its metrics.
type usage struct{ residentBytes, cpuSeconds, steps float64 }

func (p *process) usage(ctx context.Context) (usage, error) {
	var u usage
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, p.url+"metrics", nil)
	if err != nil {
		return u, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return u, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return u, err
	}
	for name, into := range map[string]*float64{
		"process_resident_memory_bytes": &u.residentBytes,
		"process_cpu_seconds_total":     &u.cpuSeconds,
		"nanopattern_steps_total":       &u.steps,
	} {
		_, rest, _ := strings.Cut(string(text), "\n"+name+" ")
		value, _, _ := strings.Cut(rest, "\n")
		if *into, err = strconv.ParseFloat(value, 64); err != nil {
			return u, fmt.Errorf("the server reports no %s on this system", name)
		}
	}
	return u, nil
}
