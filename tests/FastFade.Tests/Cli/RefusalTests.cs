namespace FastFade.Tests.Cli;

public class RefusalTests
{
    private const string Window = "--threshold 0.5 --horizon 4 --steps 100";
    private const string Valid = $"ccdf --rate 1 {Window}";

    [Theory]
    [InlineData($"ccdf {Window}", "--rate")]
    [InlineData($"ccdf --rate NaN {Window}", "--rate: .* from 1e-50 to 1e50")]
    [InlineData($"ccdf --rate Infinity {Window}", "--rate")]
    [InlineData($"ccdf --rate -1 {Window}", "--rate")]
    [InlineData($"ccdf --rate 1,5 {Window}", "--rate: .*not a number")]
    [InlineData($"ccdf --doppler-hz 0 {Window}", "--doppler-hz")]
    [InlineData($"{Valid} --doppler-hz 5", "--rate: .*--doppler-hz")]
    [InlineData($"{Valid} --rate 2", "--rate")]
    [InlineData($"{Valid} --threshold-db -3", "--threshold: .*--threshold-db")]
    [InlineData($"{Valid} --power 0", "--power")]
    [InlineData($"{Valid} --m 2", "--m: .*--model nakagami")]
    [InlineData($"{Valid} --model rice", "--k-factor")]
    [InlineData($"{Valid} --model rice --k-factor -1", "--k-factor")]
    [InlineData($"{Valid} --model rice --k-factor 1 --start 1", "--start: .*I,Q")]
    [InlineData($"{Valid} --model hoyt --q 1.5", "--q")]
    [InlineData($"{Valid} --model nakagami --m 0.4", "--m: .*from 0.5")]
    [InlineData($"{Valid} --model nakagami --m 1 --start 1,1", "--start")]
    [InlineData($"{Valid} --model iq", "--rate: .*iq")]
    [InlineData($"{Valid} --model weibull", "--model: .*rayleigh")]
    [InlineData($"ccdf {Window} --model iq --k1 1 --theta1 0 --beta1 1 --k2 1 --theta2 0", "--beta2")]
    [InlineData($"ccdf {Window} --model iq --k1 1 --theta1 0 --beta1 1 --k2 -1 --theta2 0 --beta2 1", "--k2")]
    [InlineData($"ccdf {Window} --model iq --k1 0 --theta1 0 --beta1 1 --k2 1 --theta2 0 --beta2 1", "--start")]
    [InlineData($"{Valid} --start 1,2,3", "--start")]
    [InlineData($"{Valid} --at -1", "--at")]
    [InlineData($"{Valid} --at 1,,2", "--at")]
    [InlineData($"{Valid} --paths 0", "--paths")]
    [InlineData($"{Valid} --paths 1.5", "--paths")]
    [InlineData($"{Valid} --paths 1e30", "--paths")]
    [InlineData($"{Valid} --paths", "--paths")]
    [InlineData($"{Valid} --rel-error 0", "--rel-error")]
    [InlineData($"{Valid} --seed -1", "--seed")]
    [InlineData($"{Valid} --threads 0", "--threads")]
    [InlineData($"{Valid} --backend neon", "--backend")]
    [InlineData($"{Valid} --format xml", "--format")]
    [InlineData($"{Valid} --bogus 1", "--bogus")]
    [InlineData($"ccdf --rate 100 {Window} --scheme euler", "--scheme: .*exact scheme")]
    [InlineData("ccdf --rate 1 --horizon 4 --steps 100", "--threshold")]
    [InlineData("ccdf --rate 1 --threshold 1 --steps 100", "--horizon")]
    [InlineData("ccdf --rate 1 --threshold 1 --horizon 4 --steps 2e6", "--steps: .*1000000")]
    [InlineData("ccdf --rate 1 --threshold 1 --horizon 4 --method mc", "--steps")]
    [InlineData("ccdf --rate 1 --threshold 1 --horizon 1 --sample-period 0.3", "--sample-period")]
    [InlineData($"{Valid} --method kbe", "--steps: .*exact")]
    [InlineData($"{Valid} --method exact --paths 100", "--paths")]
    [InlineData($"{Valid} --model hoyt --q 0.5 --projection affine", "--projection: .*exact projection")]
    [InlineData($"{Valid} --model hoyt --q 0.5 --projection exact --scheme exact", "--scheme")]
    [InlineData($"{Valid} --model hoyt --q 0.5 --projection exact --method exact", "--method: .*mc")]
    [InlineData("ccdf --rate 1 --threshold 1 --horizon 4 --scheme euler", "--scheme")]
    [InlineData($"tail --rate 1 {Window}", "--at")]
    [InlineData($"tail --rate 1 {Window} --at 1,-1", "--at")]
    [InlineData($"tail --rate 1 {Window} --at 1 --method mc", "--method: .*guided")]
    [InlineData("tail --rate 1 --threshold 1 --horizon 4 --at 1", "--steps")]
    [InlineData("tail --rate 1 --threshold 1 --horizon 4 --at 1 --steps 1e5 --method splitting", "--steps")]
    [InlineData("fade", "'fade'")]
    public void BadInputGetsOneLineThatNamesTheFlag(string args, string pattern)
    {
        var outcome = Outcome.Of(args);
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Matches($"^error: .*{pattern}.*$", outcome.Error.TrimEnd());
    }
}
