import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.solr.client.solrj.SolrQuery;
import org.apache.solr.client.solrj.embedded.EmbeddedSolrServer;
import org.apache.solr.common.SolrInputDocument;

/** Indexes books.tsv in a Solr that opens no port, then answers each line of input with IDs. */
public class Search {
    public static void main(String[] arguments) throws Exception {
        Path home = Path.of("").toAbsolutePath();
        try (var solr = new EmbeddedSolrServer(home, "books")) {
            for (String line : Files.readAllLines(home.resolve("books.tsv"))) {
                List<String> cells = List.of(line.split("\t"));
                var book = new SolrInputDocument("id", cells.get(0));
                book.addField("topic", cells.subList(1, cells.size()));
                solr.add(book);
            }
            solr.commit();
            var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
            for (String line = input.readLine(); line != null; line = input.readLine()) {
                String[] parserAndQuery = line.split("\t");
                var query = new SolrQuery(parserAndQuery[1]).setRows(100);
                query.set("defType", parserAndQuery[0]).set("df", "topic");
                String ids = solr.query(query).getResults().stream()
                    .map(book -> (String) book.get("id"))
                    .collect(Collectors.joining(" "));
                System.out.println("found " + ids);
            }
        }
    }
}
