using System.Runtime.InteropServices;

namespace FastFade.Native.Interop;

/// <summary>fastfade_machine.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct MachineFields : ISized
{
    public nuint Size;
    public int InterfaceVersion, StreamVersion;
    public fixed byte Version[64], Cpu[64], Backend[8];

    public static ReadOnlySpan<int> ReleasedSizes => [152];
}
