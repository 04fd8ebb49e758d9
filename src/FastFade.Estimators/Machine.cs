using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace FastFade;

/// <summary>What this build of FastFade finds on this machine.</summary>
public static class Machine
{
    /// <summary>The library's version.</summary>
    public static string Version =>
        typeof(Machine).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "unknown";

    /// <summary>Rises with each release that changes the numbers which a seed gives.</summary>
    public static int StreamVersion => RandomStreams.Version;

    /// <summary>The back ends that this CPU can run, widest first.</summary>
    public static IReadOnlyList<Backend> AvailableBackends => Backends.Available;

    /// <summary>The back end that <see cref="Backend.Auto"/> stands for.</summary>
    public static Backend DefaultBackend => Backends.Resolve(Backend.Auto);

    /// <summary>The Math.NET provider that does dense linear algebra.</summary>
    public static string LinearAlgebraProvider => LinearAlgebraControl.Provider.ToString() ?? "unknown";

    /// <summary>The processor's name on x86, and its architecture elsewhere.</summary>
    public static string Cpu
    {
        get
        {
            if (!X86Base.IsSupported)
            {
                return RuntimeInformation.ProcessArchitecture.ToString();
            }

            // Three leaves of CPUID hold the name, in 16 characters each.
            List<int> words = [];
            for (uint leaf = 0x8000_0002; leaf <= 0x8000_0004; leaf++)
            {
                var (a, b, c, d) = X86Base.CpuId((int)leaf, 0);
                words.AddRange(a, b, c, d);
            }

            return Encoding.ASCII.GetString(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(words))).Trim('\0', ' ');
        }
    }
}
