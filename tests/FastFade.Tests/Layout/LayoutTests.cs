using FastFade.Core.Dynamics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FastFade.Tests.Layout;

/// <summary>The rules of docs/architecture.md that the compiler cannot hold.</summary>
/// <remarks>Whichever test comes first compiles the whole source, so all are slow.</remarks>
[Trait("Category", "Slow")]
public class LayoutTests
{
    private static SourceTree Product => SourceTree.Product;

    [Fact]
    public void FoldersFormNoCycle()
    {
        Assert.Contains(("src/FastFade.Pde/Exact", "src/FastFade.Simd/Lanes"), Dependencies(Product));
        Assert.Empty(FoldersOnCycles(Product));
    }

    [Fact]
    public void ACycleWouldBeFound()
    {
        SourceTree tree = new(
            ("a/A.cs", "class A { int X => B.Y; }"),
            ("b/B.cs", "class B { public static int Y => C.Take(new()); }"),
            ("c/C.cs", "class C { public static int Take(A a) => 0; }"),
            ("d/D.cs", "class D : A { }"));
        Assert.Equal(["a", "b", "c"], FoldersOnCycles(tree));
    }

    [Fact]
    public void AnInternalTypeHasItsFoldersNamespaceAndAPublicOneTheLibrarys()
    {
        FileScopedNamespaceDeclarationSyntax[] declarations = [.. Product.All<FileScopedNamespaceDeclarationSyntax>()];
        Assert.NotEmpty(declarations);
        Assert.All(declarations, declaration => Assert.All(declaration.Members, type =>
        {
            string[] folders = SourceTree.FolderOf(declaration.SyntaxTree.FilePath).Split('/');
            bool isReleased = folders[0] == "src" && type.Modifiers.Any(SyntaxKind.PublicKeyword);
            Assert.Equal(isReleased ? "FastFade" : string.Join('.', folders[1..]), $"{declaration.Name}");
        }));
    }

    /// <summary>To ask is to name a model, to view dynamics as one kind, or to test or cast their type.</summary>
    [Fact]
    public void FewFilesAskForAChannelsKind()
    {
        static bool Asks(ISymbol symbol, SyntaxNode name) => symbol switch
        {
            IFieldSymbol { ContainingType.Name: nameof(ChannelModel) } => true,
            IPropertySymbol { Name: nameof(ChannelDynamics.Pair) or nameof(ChannelDynamics.Power) } =>
                symbol.ContainingType.Name is nameof(ChannelDynamics) or nameof(GaussianPair) or nameof(SquareRootProcess),
            IPropertySymbol { Name: nameof(Channel.InPhase) or nameof(Channel.Quadrature) } =>
                symbol.ContainingType.Name == nameof(Channel),
            INamedTypeSymbol { BaseType.Name: nameof(ChannelDynamics) or nameof(MarkovDynamics) or nameof(Channel) } =>
                name.Parent is CastExpressionSyntax or BinaryExpressionSyntax or PatternSyntax,
            _ => false,
        };

        string[] askers =
        [
            .. Product.Uses.Where(use => !use.File.StartsWith("src/FastFade.Core/", StringComparison.Ordinal))
                .Where(use => Asks(use.Symbol, use.Name)).Select(use => Path.GetFileName(use.File)).Distinct(),
        ];
        Assert.Contains("Steppers.cs", askers);
        Assert.True(askers.Length <= 6, string.Join(", ", askers));
    }

    /// <summary>
    /// <c>Channel.Markov</c> refuses every link, so it belongs to the methods that follow a Markov state and to nothing that all
    /// channels pass through.
    /// </summary>
    [Fact]
    public void OnlyMethodsForMarkovChannelsAskForTheirState()
    {
        string[] markovOnly =
        [
            "FastFade.Core/",
            "FastFade.Pde/",
            "FastFade.Logs/Fitting/",
            "FastFade.Estimators/RareEvents/Controls/",
            "FastFade.Estimators/RareEvents/Comparison/",
            "FastFade.Estimators/RarePaths/",
            "/BackwardEstimator.cs", "/MarkovOffers.cs", "/RenewalEffort.cs",
            "/RareEvent.cs", "/CertainTail.cs", "/Steppers.cs", "/SinglePrecisionGuard.cs",
        ];
        string[] askers = Files(use => use is { Symbol: { Name: nameof(Channel.Markov), ContainingType.Name: nameof(Channel) } });
        Assert.All(markovOnly, place => Assert.Contains(askers, file => file.Contains(place, StringComparison.Ordinal)));
        Assert.DoesNotContain(askers, file => !markovOnly.Any(place => file.Contains(place, StringComparison.Ordinal)));
    }

    /// <summary>To ask is to read <c>IsShadowed</c>, or to compare the shadowing's size with anything.</summary>
    [Fact]
    public void FewFilesAskWhetherALinkIsShadowed()
    {
        static bool IsCompared(SyntaxNode name) =>
            (name.Parent is MemberAccessExpressionSyntax access ? access.Parent : name.Parent)?.Kind()
                is SyntaxKind.NameColon or SyntaxKind.ExpressionColon or SyntaxKind.IsPatternExpression
                or SyntaxKind.GreaterThanExpression or SyntaxKind.EqualsExpression or SyntaxKind.NotEqualsExpression;
        string[] askers =
            Files(use => use.Symbol is IPropertySymbol { ContainingType.Name: nameof(Link) or nameof(Channel) } property
            && (property.Name == nameof(Link.IsShadowed)
                || (property.Name is nameof(Link.ShadowingNepers) or nameof(Link.ShadowingDb) && IsCompared(use.Name))));
        Assert.Contains("src/FastFade.Simd/Receivers/LocalMeans.cs", askers);
        Assert.True(askers.Length <= 6, string.Join(", ", askers));
    }

    [Theory]
    [InlineData("Processes", "Gains Receivers Tallies")]
    [InlineData("Gains", "Receivers")]
    [InlineData("Tallies", "Processes Gains Receivers")]
    public void AStageDoesNotKnowTheOthers(string stage, string others)
    {
        string[] known =
            [.. Dependencies(Product).Where(edge => edge.From == $"src/FastFade.Simd/{stage}").Select(edge => edge.To)];
        Assert.Contains("src/FastFade.Simd/Lanes", known);
        Assert.Empty(known.Intersect(others.Split(' ').Select(other => $"src/FastFade.Simd/{other}")));
    }

    [Fact]
    public void NoProjectHasOverAThirdOfTheSource()
    {
        var lines = Product.Files.Where(tree => tree.FilePath.StartsWith("src/", StringComparison.Ordinal))
            .AggregateBy(tree => tree.FilePath.Split('/')[1], 0, (sum, tree) => sum + tree.GetText().Lines.Count)
            .Select(project => project.Value).ToArray();
        Assert.InRange(lines.Max(), 1, lines.Sum() / 3);
    }

    [Fact]
    public void NoConditionalIsChained()
    {
        static bool IsConditional(ExpressionSyntax branch) =>
            branch is ConditionalExpressionSyntax
                || (branch is ParenthesizedExpressionSyntax inner && IsConditional(inner.Expression));
        var chains = Product.All<ConditionalExpressionSyntax>()
            .Where(conditional => IsConditional(conditional.WhenTrue) || IsConditional(conditional.WhenFalse));
        Assert.Empty(chains.Select(Place));
    }

    [Fact]
    public void ATupleAssignmentOnlySwapsOrUnpacks()
    {
        static bool DoesSeveralThings(AssignmentExpressionSyntax assignment) => (assignment.Left, assignment.Right) switch
        {
            (TupleExpressionSyntax left, TupleExpressionSyntax right) =>
                !left.Arguments.Select(each => $"{each}").SequenceEqual(right.Arguments.Reverse().Select(each => $"{each}")),
            (DeclarationExpressionSyntax, TupleExpressionSyntax) => true,
            _ => false,
        };

        Assert.Empty(Product.All<AssignmentExpressionSyntax>().Where(DoesSeveralThings).Select(Place));
    }

    private static string[] Files(Func<(string File, ISymbol Symbol, SyntaxNode Name), bool> asks) =>
        [.. Product.Uses.Where(
            asks).Select(use => use.File).Where(file => file.StartsWith("src/", StringComparison.Ordinal)).Distinct()];

    private static string Place(SyntaxNode node) => $"{node.GetLocation().GetLineSpan()}";

    private static HashSet<(string From, string To)> Dependencies(SourceTree tree) =>
    [
        .. tree.Uses.Select(use => (From: SourceTree.FolderOf(use.File), To: SourceTree.FolderOf(SourceTree.FileOf(use.Symbol)!)))
            .Where(edge => edge.From != edge.To),
    ];

    /// <summary>Drops each dependency that nothing leads to, or that leads to nothing, until only cycles are left.</summary>
    private static string[] FoldersOnCycles(SourceTree tree)
    {
        HashSet<(string From, string To)> edges = Dependencies(tree);
        int dropped;
        do
        {
            HashSet<string> passed = [.. edges.Select(edge => edge.From).Intersect(edges.Select(edge => edge.To))];
            dropped = edges.RemoveWhere(edge => !passed.Contains(edge.From) || !passed.Contains(edge.To));
        }
        while (dropped > 0);

        return [.. edges.Select(edge => edge.From).Distinct().Order()];
    }
}
