// Reads pairs of lines, an ontology and an ontology of one axiom, both in functional syntax.
// For each pair it prints what HermiT makes of it: inconsistent, entailed, open or unknown.
import java.io.BufferedReader;
import java.io.InputStreamReader;
import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.OWLOntology;

public class Hermit {
  static OWLOntology read(String text) throws Exception {
    return OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new StringDocumentSource(text));
  }

  public static void main(String[] arguments) throws Exception {
    var input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    var configuration = new Configuration();
    configuration.individualTaskTimeout = 10_000;
    for (String line; (line = input.readLine()) != null; ) {
      var goals = read(input.readLine()).getLogicalAxioms();
      try {
        var reasoner = new Reasoner(configuration, read(line));
        System.out.println(!reasoner.isConsistent() ? "inconsistent" : !goals.isEmpty() && reasoner.isEntailed(goals) ? "entailed" : "open");
      } catch (org.semanticweb.owlapi.reasoner.TimeOutException timeout) {
        System.out.println("unknown");
      }
    }
  }
}
