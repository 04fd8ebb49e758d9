namespace FastFade.Native.Interop;

/// <summary>fastfade_status.</summary>
internal enum Status
{
    Ok,
    Failed,
    Refused,
    Inaccurate,
    ShortBuffer,
    Cancelled,
}
