#include "netfile/cases.hpp"
#include "netfile/zipped.hpp"

namespace bassir {
namespace {

TEST(Zip, GivesItsOneNetwork) {
  const std::string archive = zipped({{"net/", ""},
                                      {"net/README.txt", "x"},
                                      {"__MACOSX/net/._a", "x"},
                                      {"net/a.net", "*Vertices 3\r\n*Arcs\r\n3 1\r\n"}});
  expect_graph(archive, "3: 2>0");
  EXPECT_TRUE(parse(archive).network_file.summary.starts_with("pajek (zip, member 'net/a.net'"));
  expect_error(zipped({{"a.txt", "1 2\n3\n"}}), "f/a.txt:2: expected two nodes");
  const std::string two = zipped({{"a.txt", "1 2\n"}, {"b \"`\n", "1 2\n2 3\n"}});
  expect_question(two, R"(`member: "b \"\x60?"` for file 2)", "2: 0-1");
  expect_graph(two, "3: 0-1 1-2", {.member = "2"});
  expect_error("1 2\n", "`member` applies only to a zip archive", {.member = "a"});
}

TEST(Zip, PassesOverNoNetworkInSilence) {
  const auto beside = [](const char* name) {
    return zipped({{name, "1 2\n2 3\n"}, {"coauthor.csv", "1 2\n"}});
  };
  expect_question(beside("citation.csv"), "2 files; set `member`", "3: 0-1 1-2");
  expect_graph(beside("citation.txt"), "2: 0-1", {}, "`member: \"citation.txt\"` reads it");
  expect_graph(beside("CITATION.cff"), "2: 0-1");
  expect_graph(zipped({{"meta.txt", "1 2\n"}}), "2: 0-1");
}

TEST(Zip, MayHaveItsSizesInTheFieldsOfZip64) {
  expect_graph(zipped({{"README", "x"}, {"a.txt", "1 2\n2 3\n"}}, true), "3: 0-1 1-2");
}

TEST(Zip, AddsTheNodesBesideItsEdges) {
  const std::string edges = "# source, target\n0,1\n1,2\n";
  const std::string archive = zipped(
      {{"gprops.csv", "# prop_name, value\nname,x\n"},
       {"edges.csv", edges},
       {"nodes.csv", "# index, name, _pos\n0,d,\"array([1., 2.])\"\n1,c,x\n2,b,x\n3,a,x\n"}});
  expect_graph(archive, "4: 0-1 1-2");
  expect_graph(archive, "4: 1-2 2-3", {.node_names = NodeNames::label});
  expect_graph(archive, "3: 0-1 1-2", {.member = "edges.csv"}, "'nodes.csv' is not read");
  expect_error(zipped({{"edges.csv", edges}, {"nodes.csv", "Id\n0\n1\n"}}),
               "has each node of the edges once");
}

TEST(Zip, IsRefusedIfDamagedOrOfAnotherKind) {
  std::string archive = zipped({{"a.txt", "1 2\n"}});
  expect_error(archive.substr(0, archive.size() - 9), "cut short or damaged");
  archive[archive.find("1 2")] = '3';
  expect_error(archive, "cut short or damaged");
  archive[archive.find("PK\x01\x02") + 8] = 1;
  expect_error(archive, "'a.txt' is encrypted");
  expect_error(zipped({{"README", "x"}}), "holds no network");
  expect_error(zipped({{"a.zip", archive}}), "f/a.zip: this is a zip archive");
  expect_error(zipped({{"mimetype", "x"}, {"META-INF/manifest.xml", "x"}}), "OpenDocument");
  expect_error(zipped({{"data.npy", "x"}, {"indptr.npy", "x"}}), "NumPy archive");
}

std::string sheet_row(std::initializer_list<const char*> cells) {
  std::string row = "<row>";
  for (const char* cell : cells)
    row += fmt::format("<c t='inlineStr'><is><t>{}</t></is></c>", cell);
  return row + "</row>";
}

constexpr const char* one_sheet = "<sheet name='A' r:id='1'/>";

TEST(Workbook, GivesItsCellsAsTheyAreShown) {
  const std::string book =
      workbook(one_sheet,
               {"<row r='2'><c r='B2' t='s'><v>0</v></c><c t='s'><v>1</v></c><c "
                "t='str'><v>weight</v></c></row>"
                "<row r='4'><c r='B4'><v>7</v></c><c "
                "t='s'><v>2</v></c><c><f>1/10</f><v>0.10000000000000001</v></c></row>"
                "<row><c r='B5'><v>7.0</v></c><c><v>1E+2</v></c><c><v>2</v></c><c s='1'/></row>"},
               "<si><t>to</t></si><si><r><t>fr</t></r><r><t>_x006F_m</t></r><rPh><t>x</t></rPh></"
               "si><si><t>\"a\",\nb</t></si>");
  expect_graph(book, "3: 1>0=2 2>0=0.1", {.directed = true, .weighted = true});
  expect_graph(book, "3: 0-1=2 0-2=0.1", {.weighted = true, .decimal = Decimal::comma});
  expect_graph(workbook(one_sheet, {sheet_row({"", "a", "b", "c"}) + sheet_row({"a", "", "1"}) +
                                    sheet_row({"b", "1"}) + sheet_row({"c"})}),
               "3: 0-1");
  expect_graph(workbook(one_sheet, {sheet_row({"1,2"}) + sheet_row({"2,3"})}), "3: 0-1 1-2");
  expect_error(workbook(one_sheet, {"<row r='3'><c><f>A1</f></c></row>"}),
               "f[A]:3: the formula in column 1 has no stored result");
  expect_error(workbook(one_sheet, {"<row><c t='s'><v>5</v></c></row>"}),
               "a cell's text is missing");
  expect_error(workbook(one_sheet, {}), "no sheet");
}

TEST(Workbook, IsAskedForItsSheetIfSeveralAreFilled) {
  const std::string sheets =
      "<sheet name='A' r:id='1'/><sheet name='Rates' r:id='2'/><sheet name='C' r:id='3'/>";
  const std::string edges = sheet_row({"1", "2"});
  expect_graph(workbook(sheets, {"", "", edges}), "2: 0-1");
  expect_graph(workbook("<sheet name='A' state='hidden' r:id='1'/><sheet name='B' r:id='2'/>",
                        {edges + edges, edges}),
               "2: 0-1", {}, "hidden sheet, which `sheet: \"A\"` reads");
  const std::string book = workbook(
      sheets,
      {edges, sheet_row({"node", "p"}) + sheet_row({"2", "4"}) + sheet_row({"1", "3"}), ""});
  expect_question(book, "3 sheets; set `sheet`", "2: 0-1");
  expect_error(book, "`sheet` is 'D'", {.sheet = "D"});
  EXPECT_EQ(parse(book, {.sheet = "1"}, book).network->rates.p, (std::vector{3.0F, 4.0F}));
}

}  // namespace
}  // namespace bassir
