namespace FastFade.Logs.Readers.Binary;

/// <summary>Recognises the common formats that no reader takes, and says how to export each.</summary>
internal static class UnreadFormats
{
    /// <summary>The refusal of a file that begins with some bytes, or null where it is of none of them.</summary>
    public static string? Advice(ReadOnlySpan<byte> start) => start switch
    {
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] =>
            "It is HDF5, which is not read. Export a dataset in Python: numpy.save('log.npy', h5py.File(FILE)['NAME'][:]).",
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)' ', ..] =>
            "It is Parquet, which is not read. Export it in Python: pandas.read_parquet(FILE).to_csv('log.csv', index=False).",
        [(byte)'A', (byte)'R', (byte)'R', (byte)'O', (byte)'W', (byte)'1', 0, ..] =>
            "It is Arrow or Feather, which is not read. Export it in Python: pandas.read_feather(FILE).to_csv('log.csv', "
            + "index=False).",
        [0xD4 or 0x4D, 0xC3 or 0x3C, 0xB2, 0xA1, ..] or [0xA1, 0xB2, 0xC3 or 0x3C, 0xD4 or 0x4D, ..]
            or [0x0A, 0x0D, 0x0D, 0x0A, _, _, 0, ..] =>
            "It is a packet capture (pcap), which is not read. Export its levels: tshark -r FILE -T fields -E header=y "
            + "-e frame.time_epoch -e wlan.ta -e wlan_radio.signal_dbm > log.txt",
        _ when start.StartsWith("SQLite for"u8) =>
            "It is an SQLite database, which is not read. Export a table: sqlite3 -header -csv FILE 'select * from NAME' > "
            + "log.csv",
        _ => null,
    };
}
