package machine

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
)

func TestContainerLimits(t *testing.T) {
	const x86 = "processor\t: 0\ncpu family\t: 6\nmodel\t\t: 183\nmodel name\t: Some CPU\n"
	const name = "Some CPU (family 6, model 183)"
	for _, c := range []struct {
		files map[string]string
		want  Machine
	}{
		{map[string]string{"proc/cpuinfo": "CPU implementer\t: 0x41\nCPU part\t: 0xd0c\n"}, Machine{Processor: "Arm (implementer 0x41, part 0xd0c)", MemoryBytes: 8 << 20}},
		{map[string]string{
			"proc/cpuinfo": x86, "proc/self/cgroup": "0::/jobs/one\n",
			"sys/fs/cgroup/jobs/one/cpu.max": "max 100000\n", "sys/fs/cgroup/jobs/one/memory.max": "max\n",
			"sys/fs/cgroup/jobs/cpu.max": "350000 100000\n", "sys/fs/cgroup/jobs/memory.max": "4096\n",
		}, Machine{Processor: name, Cores: 3, MemoryBytes: 4096}},
		{map[string]string{
			"proc/cpuinfo": x86, "proc/self/cgroup": "4:memory:/docker/a\n3:cpu,cpuacct:/docker/a\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
			"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": "50000\n", "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us": "100000\n",
		}, Machine{Processor: name, Cores: 1, MemoryBytes: 8 << 20}},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal:  8192 kB\n")}}
		for name, text := range c.files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := detectIn(root); !reflect.DeepEqual(got, c.want) {
			t.Errorf("got %+v, want %+v", got, c.want)
		}
	}
}

func TestCoresAreCountedApartFromThreads(t *testing.T) {
	// Two cores with two threads each, and one with one; thread 5 is offline.
	siblings := []string{"0,2", "1,3", "0,2", "1,3", "4"}
	for allowed, want := range map[string]int{"0-5": 3, "0,2": 1, "0-1,3": 2, "4": 1} {
		root := fstest.MapFS{"proc/self/status": {Data: []byte("Cpus_allowed:\t3f\nCpus_allowed_list:\t" + allowed + "\n")}}
		for thread, list := range siblings {
			root[fmt.Sprintf("sys/devices/system/cpu/cpu%d/topology/thread_siblings_list", thread)] = &fstest.MapFile{Data: []byte(list + "\n")}
		}
		if got := detectIn(root).PhysicalCores; got != want {
			t.Errorf("on the threads %s: got %d cores, want %d", allowed, got, want)
		}
	}
	if got := (Machine{Processor: "P", Cores: 24, PhysicalCores: 12}).String(); !strings.Contains(got, "12 cores with 24 threads") {
		t.Errorf("got %s", got)
	}
}
