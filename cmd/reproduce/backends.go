package main

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"example.org/velopir/accel"
	"example.org/velopir/accel/cpu"
	"example.org/velopir/accel/lattigo"
	"example.org/velopir/accel/opencl"
	"example.org/velopir/internal/harness/machine"
)

func newBackendsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "backends",
		Short: "List the kernels and OpenCL devices of this machine",
		Example: `  reproduce backends
  reproduce run gate --set kernel=avx2
  reproduce run fig5 --device 0`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			standard, err := cpu.New("")
			if err != nil {
				return err
			}
			var rows [][]string
			for _, kernel := range cpu.Kernels() {
				use := "--set kernel=" + kernel
				if kernel == standard.Info().Kernel {
					use = "the default"
				}
				rows = append(rows, []string{string(accel.CPU), kernel, "CPU", use})
			}
			rows = append(rows, []string{string(accel.Lattigo), lattigo.New().Info().Kernel, "CPU", "--backend " + string(accel.Lattigo)})
			devices, noDevices := opencl.Devices()
			hasGPU := false
			for _, d := range devices {
				use := "--backend gpu --device " + strconv.Itoa(d.Index)
				if d.Type == "GPU" && !hasGPU {
					hasGPU, use = true, "the profiles' GPU series; "+use
				}
				rows = append(rows, []string{string(accel.GPU), fmt.Sprintf("%s (%s)", d.Name, d.Platform), d.Type, use})
			}
			out := cmd.OutOrStdout()
			fmt.Fprintf(out, "%s\n\n", machine.Detect())
			fmt.Fprint(out, aligned([]string{"backend", "kernel or device", "type", "chosen by"}, rows))
			if !hasGPU {
				fmt.Fprintln(out, "\nThere is no GPU on this machine, so the profiles leave their GPU series out.")
			}
			if noDevices != nil {
				fmt.Fprintln(out, noDevices)
			}
			return nil
		},
	}
}
