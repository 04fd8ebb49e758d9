namespace FastFade.Logs.Recordings;

/// <summary>What the name of a log's column says of its values.</summary>
/// <param name="Unit">The unit of a level.</param>
/// <param name="IsOneLost">In a column of 0 and 1, whether the 1 marks a loss.</param>
/// <param name="IsSequence">Whether they are the sequence numbers of the packets that came, and no levels.</param>
internal readonly record struct ValueMeaning(LevelUnit? Unit, bool? IsOneLost, bool IsSequence)
{
    /// <summary>Whether they rise as the level falls, as a path loss does.</summary>
    public bool IsAttenuation { get; init; }

    public bool IsInVolts { get; init; }
}
