using System.Collections;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Some of a table's rows, at four bytes each.</summary>
internal sealed class RowList(CellStore store, int capacity = 0) : IReadOnlyList<Row>
{
    private readonly List<int> _indices = new(capacity);

    public CellStore Store => store;

    public int Count => _indices.Count;

    public Row this[int index] => new(store, _indices[index]);

    public static RowList Of(CellStore store, IEnumerable<Row> rows, int capacity = 0)
    {
        var list = new RowList(store, capacity);
        list._indices.AddRange(rows.Select(row => row.Index));
        return list;
    }

    public void Add(Row row) => _indices.Add(row.Index);

    public RowList Keep(Func<Row, bool> test) => Of(store, this.Where(test));

    public IEnumerator<Row> GetEnumerator() => _indices.Select(index => new Row(store, index)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
