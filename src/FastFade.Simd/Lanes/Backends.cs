using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastFade.Simd.Lanes;

/// <summary>Finds the vector widths of this CPU, and runs kernels on one of them.</summary>
internal static class Backends
{
    /// <summary>Compiles a method alone and optimised from its first call: unoptimised lanes are 100 times slower.</summary>
    public const MethodImplOptions HotLoop = NoInlining | AggressiveOptimization;

    /// <summary>The doubles in the widest vector. Buffers are padded to it, so that no kernel needs a tail loop.</summary>
    public const int WidestLanes = 8;

    /// <summary>The back ends that this CPU can run, widest first.</summary>
    public static Backend[] Available => Array.FindAll([Backend.V512, Backend.V256, Backend.V128, Backend.Scalar], IsAvailable);

    /// <summary>Replaces <see cref="Backend.Auto"/> by a width, and refuses one that the CPU lacks.</summary>
    public static Backend Resolve(Backend backend)
    {
        if (backend == Backend.Auto)
        {
            return Widest();
        }

        return IsAvailable(backend) ? backend : throw new ArgumentException(
            $"This CPU cannot run the {backend} back end. It has {string.Join(", ", Available)}.", nameof(backend));
    }

    /// <summary>Runs a kernel on a back end that <see cref="Resolve"/> returned.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Run<TKernel>(this Backend backend, TKernel kernel)
        where TKernel : IKernel, allows ref struct => Run<TKernel, double, ScalarLane>(backend, kernel);

    /// <summary>Runs a kernel on doubles, or on the same buffers seen as floats.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Run<TKernel>(this Backend backend, Precision precision, TKernel kernel)
        where TKernel : IKernel, allows ref struct
    {
        if (precision == Precision.Single)
        {
            Run<TKernel, float, SinglePair>(backend, kernel);
        }
        else
        {
            backend.Run(kernel);
        }
    }

    /// <summary>Runs a kernel that needs both precisions, on any back end but the scalar one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void RunMixed<TKernel>(this Backend backend, TKernel kernel)
        where TKernel : IMixedKernel, allows ref struct
    {
        switch (backend)
        {
            case Backend.V512:
                kernel.Run<Lanes512<double>, Lanes512<float>>();
                break;
            case Backend.V256:
                kernel.Run<Lanes256<double>, Lanes256<float>>();
                break;
            case Backend.V128:
                kernel.Run<Lanes128<double>, Lanes128<float>>();
                break;
            default:
                throw new System.Diagnostics.UnreachableException("The back end has no vectors.");
        }
    }

    /// <summary>The least multiple of <paramref name="unit"/> that holds <paramref name="count"/>.</summary>
    public static int Padded(int count, int unit = WidestLanes) => (count + unit - 1) / unit * unit;

    [MethodImpl(AggressiveInlining)]
    private static void Run<TKernel, T, TScalar>(Backend backend, TKernel kernel)
        where TKernel : IKernel, allows ref struct
        where T : unmanaged
        where TScalar : unmanaged, ILanes<TScalar>
    {
        switch (backend)
        {
            case Backend.V512:
                kernel.Run<Lanes512<T>>();
                break;
            case Backend.V256:
                kernel.Run<Lanes256<T>>();
                break;
            case Backend.V128:
                kernel.Run<Lanes128<T>>();
                break;
            case Backend.Scalar:
                kernel.Run<TScalar>();
                break;
            default:
                throw new System.Diagnostics.UnreachableException("The back end was not resolved.");
        }
    }

    /// <summary>
    /// Where 512-bit vectors slow the clock, the runtime calls them not accelerated. They can still be asked for.
    /// </summary>
    private static Backend Widest()
    {
        if (Vector512.IsHardwareAccelerated)
        {
            return Backend.V512;
        }

        if (Vector256.IsHardwareAccelerated)
        {
            return Backend.V256;
        }

        return Vector128.IsHardwareAccelerated ? Backend.V128 : Backend.Scalar;
    }

    private static bool IsAvailable(Backend backend) => backend switch
    {
        Backend.V512 => Avx512F.IsSupported,
        Backend.V256 => Avx2.IsSupported,
        Backend.V128 => Vector128.IsHardwareAccelerated,
        _ => backend == Backend.Scalar,
    };
}
