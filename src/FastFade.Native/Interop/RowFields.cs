using System.Runtime.InteropServices;

namespace FastFade.Native.Interop;

/// <summary>fastfade_row.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct RowFields
{
    public fixed byte Name[24];
    public double At, Value, Error, Lower, Upper, Detail;

    public static RowFields Of(string name, Estimate estimate, double at = double.NaN, double detail = double.NaN)
    {
        RowFields row = new() { At = at, Detail = detail };
        (row.Value, row.Error, row.Lower, row.Upper) = estimate;
        Memory.Write(name, row.Name, 24);
        return row;
    }
}
