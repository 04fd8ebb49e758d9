namespace FastFade.Tests;

/// <summary>A folder for one test's files. Its name has a space, as many of users' do.</summary>
internal sealed class Scratch : IDisposable
{
    private const string Prefix = "fastfade test";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory(Prefix);

    /// <summary>How the path of every such folder begins.</summary>
    public static string Root { get; } = Path.Combine(Path.GetTempPath(), Prefix);

    public string Folder => folder.FullName;

    /// <summary>The names of all that it holds, in order.</summary>
    public string[] Names => [.. folder.GetFileSystemInfos().Select(entry => entry.Name).Order(StringComparer.Ordinal)];

    public string this[string name] => Path.Combine(folder.FullName, name);

    public string Write(string name, ReadOnlySpan<byte> bytes)
    {
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public void Dispose() => folder.Delete(recursive: true);
}
