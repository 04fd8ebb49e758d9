using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>The normals of a block of paths, row by row.</summary>
internal interface INormalRows
{
    /// <summary>In single precision, each double of a row holds the floats of two paths.</summary>
    Precision Precision { get; }

    /// <summary>Fills an even number of rows, each with a standard normal for every path.</summary>
    void DrawRows(AlignedBuffer rows);
}
