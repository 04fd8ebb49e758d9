using System.Runtime.InteropServices;
using FastFade.Core.Catalogue;

namespace FastFade.Native.Interop;

/// <summary>fastfade_setting.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct SettingFields
{
    public byte* Name, Value;

    public readonly bool Is(Setting setting) => Memory.Text(Name)?.Replace('_', '-') == setting.Name;
}
