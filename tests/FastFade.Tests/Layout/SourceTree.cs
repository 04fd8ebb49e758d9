using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FastFade.Tests.Layout;

/// <summary>
/// Some source files, compiled together so that each name in them can be traced to its file. A public type keeps the namespace
/// FastFade wherever it lies, so the built assemblies could not tell which folder a type is in.
/// </summary>
internal sealed class SourceTree
{
    private const string ImplicitUsings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks;
        """;

    private readonly CSharpCompilation compilation;
    private readonly Lazy<(string File, ISymbol Symbol, SyntaxNode Name)[]> uses;

    /// <param name="files">Each file's path from the repository's root, with / between its parts, and its text.</param>
    public SourceTree(params IEnumerable<(string Path, string Text)> files)
    {
        Files = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        IEnumerable<string> libraries = $"{AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")}".Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("FastFade", StringComparison.OrdinalIgnoreCase));
        compilation = CSharpCompilation.Create(
            "Everything",
            [.. Files, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            libraries.Select(path => MetadataReference.CreateFromFile(path)),
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        uses = new(() => [.. Files.SelectMany(UsesIn)]);
    }

    /// <summary>The library, its front ends and the benchmark tool.</summary>
    public static SourceTree Product { get; } = new(ProductFiles());

    public SyntaxTree[] Files { get; }

    /// <summary>Each name that stands for something of these files. Comments do not count.</summary>
    public IEnumerable<(string File, ISymbol Symbol, SyntaxNode Name)> Uses => uses.Value;

    public static string FolderOf(string file) => file[..file.LastIndexOf('/')];

    public static string? FileOf(ISymbol symbol) => symbol.Locations.FirstOrDefault()?.SourceTree?.FilePath;

    public IEnumerable<T> All<T>() => Files.SelectMany(file => file.GetRoot().DescendantNodes().OfType<T>());

    private static IEnumerable<(string, string)> ProductFiles()
    {
        string root = AppContext.BaseDirectory;
        while (!File.Exists(Path.Join(root, "FastFade.sln")))
        {
            root = Path.GetDirectoryName(root) ?? throw new DirectoryNotFoundException("These tests run in the repository.");
        }

        return
            from top in (string[])["src", "bench"]
            from file in Directory.EnumerateFiles(Path.Join(root, top), "*.cs", SearchOption.AllDirectories)
            let path = Path.GetRelativePath(root, file).Replace('\\', '/')
            where !path.Split('/').Intersect(["bin", "obj"]).Any()
            select (path, File.ReadAllText(file));
    }

    private IEnumerable<(string, ISymbol, SyntaxNode)> UsesIn(SyntaxTree file)
    {
        SemanticModel model = compilation.GetSemanticModel(file);
        return
            from name in file.GetRoot().DescendantNodes()
            where name is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax
            let symbol = model.GetSymbolInfo(name).Symbol
            where symbol is not (null or INamespaceSymbol) && FileOf(symbol) is not null
            select (file.FilePath, symbol, name);
    }
}
