namespace DigitalTwin.Testing;

/// <summary>Files of the checkout that the tests run from.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot();

    public static string File(string relativePath) => Path.GetFullPath(relativePath, Root);

    public static string Fixture(string relativePath) => File(Path.Combine("tests", "Fixtures", relativePath));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !System.IO.File.Exists(Path.Combine(folder.FullName, "DigitalTwin.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new InvalidOperationException("The tests must run inside a checkout.");
    }
}
