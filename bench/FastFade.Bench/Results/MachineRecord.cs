using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using System.Text.Json.Serialization;

namespace FastFade.Bench.Results;

/// <summary>The machine that a result file comes from.</summary>
internal sealed record MachineRecord(
    string Cpu, int Cores, string[] InstructionSets, string[] Backends, string Runtime, string System)
{
    [JsonIgnore]
    public string Summary => $"{Cores} cores of {Cpu} with {string.Join(' ', InstructionSets)}";

    public static MachineRecord Current()
    {
        (string Name, bool IsOn)[] sets =
        [
            ("SSE4.2", Sse42.IsSupported), ("AVX2", Avx2.IsSupported), ("FMA", Fma.IsSupported),
            ("AVX-512", Avx512F.IsSupported), ("NEON", AdvSimd.IsSupported),
        ];
        return new(
            Machine.Cpu + Generation(),
            Environment.ProcessorCount,
            [.. sets.Where(set => set.IsOn).Select(set => set.Name)],
            [.. Machine.AvailableBackends.Select(backend => $"{backend}")],
            RuntimeInformation.FrameworkDescription,
            RuntimeInformation.RuntimeIdentifier);
    }

    public bool HasHardwareOf(MachineRecord other) => Summary == other.Summary;

    /// <summary>Virtual machines give different CPUs one name, so the family and model are added.</summary>
    private static string Generation()
    {
        if (!X86Base.IsSupported)
        {
            return "";
        }

        int signature = X86Base.CpuId(1, 0).Eax;
        int family = ((signature >> 8) & 0xF) + ((signature >> 20) & 0xFF);
        int model = ((signature >> 4) & 0xF) + ((signature >> 12) & 0xF0);
        return $" (family {family}, model {model})";
    }
}
